package io.liverecord.ledger;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Each write says whether it found a paper to work on. */
@ApplicationScoped
public class PaperWrites {
    private static final Set<String> SORTS = Set.of("score desc", "title asc", "priority asc", "id desc");

    @PersistenceContext
    private EntityManager entities;

    @Inject
    private Locks locks;

    boolean file(JsonObject order) {
        long team = order.getInt("team");
        locks.share(team);
        Paper paper = blank(order);
        paper.setId(order.getInt("id"));
        paper.setTeam(entities.find(Team.class, team));
        paper.revise(order.getJsonObject("values"));
        entities.persist(paper);
        return true;
    }

    boolean revise(JsonObject order) {
        Paper paper = pick(order);
        if (paper != null) {
            paper.revise(order.getJsonObject("values"));
        }
        return paper != null;
    }

    boolean handOver(JsonObject order) {
        Paper paper = pick(order);
        if (paper != null) {
            paper.setTeam(entities.find(Team.class, (long) order.getInt("target")));
        }
        return paper != null;
    }

    boolean shred(JsonObject order) {
        Paper paper = pick(order);
        if (paper != null) {
            entities.remove(paper);
        }
        return paper != null;
    }

    /** Locks the team's paper that has the order's rank in the order's sort, so that a write can aim at the windows. */
    private @Nullable Paper pick(JsonObject order) {
        long team = order.getInt("team");
        long target = order.getInt("target");
        locks.share(Math.min(team, target));
        locks.share(Math.max(team, target));
        String sort = order.getString("sort");
        if (!SORTS.contains(sort)) {
            throw new IllegalArgumentException("Unknown sort " + sort);
        }
        Class<? extends Paper> type = blank(order).getClass();
        String select = "select p.id from " + type.getSimpleName() + " p where p.team.id = :team order by p." + sort;
        List<Long> ids = entities.createQuery(select, Long.class)
                .setParameter("team", team)
                .setFirstResult(order.getInt("rank"))
                .setMaxResults(1)
                .getResultList();
        Paper paper = ids.isEmpty() ? null : entities.find(type, ids.get(0), LockModeType.PESSIMISTIC_WRITE);
        // Another writer may have deleted it meanwhile, or moved it to a team whose lock this one does not hold.
        return paper != null && paper.getTeam().getId() == team ? paper : null;
    }

    private static Paper blank(JsonObject order) {
        return switch (order.getString("model")) {
            case "Invoice" -> new Invoice();
            case "Memo" -> new Memo();
            case "Receipt" -> new Receipt();
            default -> throw new IllegalArgumentException("Unknown model " + order.get("model"));
        };
    }
}
