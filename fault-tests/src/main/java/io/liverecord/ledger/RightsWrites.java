package io.liverecord.ledger;

import io.liverecord.LiveRecordPublisher;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import java.util.List;
import org.jspecify.annotations.Nullable;

@ApplicationScoped
public class RightsWrites {
    @PersistenceContext
    private EntityManager entities;

    @Inject
    private Locks locks;

    @Inject
    private LiveRecordPublisher publisher;

    @Transactional
    public boolean isAuditor(String person) {
        return !entities.createNativeQuery("select 1 from auditor where id = ?1")
                .setParameter(1, person)
                .getResultList()
                .isEmpty();
    }

    boolean describeTeam(JsonObject order) {
        Team team = lockedTeam(order);
        team.setName(order.getString("name"));
        team.setListed(order.getBoolean("listed"));
        return true;
    }

    /** Gives the person the access that the order names. Policies depend on memberships, so nothing is signalled. */
    boolean grant(JsonObject order) {
        Team team = lockedTeam(order);
        Access access = Access.valueOf(order.getString("access"));
        boolean trusted = access == Access.SECRETS;
        Membership membership = membership(team.getId(), order.getString("person"));
        if (membership == null) {
            if (access == Access.NONE) {
                return false;
            }
            String id = String.valueOf(order.getInt("id"));
            entities.persist(new Membership(id, team, order.getString("person"), trusted));
        } else if (access == Access.NONE) {
            entities.remove(membership);
        } else if (membership.isTrusted() == trusted) {
            return false;
        } else {
            membership.setTrusted(trusted);
        }
        return true;
    }

    /** Moves the person's membership to the target team, gives it to the heir, or both. The row keeps its id. */
    boolean reassign(JsonObject order) {
        long target = order.getInt("target");
        locks.own(order.getInt("team"), target);
        Membership membership = membership(order.getInt("team"), order.getString("person"));
        if (membership == null || membership(target, order.getString("heir")) != null) {
            return false;
        }
        membership.reassign(entities.find(Team.class, target), order.getString("heir"));
        return true;
    }

    boolean setAuditor(JsonObject order) {
        locks.ownAll();
        String person = order.getString("person");
        boolean wanted = order.getBoolean("auditor");
        if (!wanted || !isAuditor(person)) {
            entities.createNativeQuery(
                            wanted ? "insert into auditor (id) values (?1)" : "delete from auditor where id = ?1")
                    .setParameter(1, person)
                    .executeUpdate();
        }
        // An auditor is one in every tenant.
        publisher.reauthorize(person, null);
        return true;
    }

    boolean signOut(JsonObject order) {
        publisher.disconnect(order.getString("person"));
        return true;
    }

    private @Nullable Membership membership(long team, String person) {
        List<Membership> found = entities.createQuery(
                        "select m from Membership m where m.team.id = :team and m.person = :person", Membership.class)
                .setParameter("team", team)
                .setParameter("person", person)
                .getResultList();
        return found.isEmpty() ? null : found.get(0);
    }

    private Team lockedTeam(JsonObject order) {
        long id = order.getInt("team");
        locks.own(id);
        return entities.find(Team.class, id);
    }
}
