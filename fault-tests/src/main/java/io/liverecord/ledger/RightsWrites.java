package io.liverecord.ledger;

import io.liverecord.LiveRecordPublisher;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;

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
        String id = order.getInt("team") + ":" + order.getString("person");
        Access access = Access.valueOf(order.getString("access"));
        boolean trusted = access == Access.SECRETS;
        Membership membership = entities.find(Membership.class, id);
        if (membership == null) {
            if (access == Access.NONE) {
                return false;
            }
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

    boolean setAuditor(JsonObject order) {
        locks.ownAll();
        String sql = order.getBoolean("auditor")
                ? "insert into auditor (id) values (?1) on conflict do nothing"
                : "delete from auditor where id = ?1";
        entities.createNativeQuery(sql)
                .setParameter(1, order.getString("person"))
                .executeUpdate();
        publisher.reauthorize(order.getString("person"));
        return true;
    }

    boolean signOut(JsonObject order) {
        publisher.disconnect(order.getString("person"));
        return true;
    }

    private Team lockedTeam(JsonObject order) {
        long id = order.getInt("team");
        locks.own(id);
        return entities.find(Team.class, id);
    }
}
