package io.liverecord.ledger;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.Arrays;
import java.util.List;

/**
 * Writers share a team's lock, and a change of rights has it alone. The rows' {@code rev} then tells the checker which
 * of the two committed first.
 */
@ApplicationScoped
public class Locks {
    @PersistenceContext
    private EntityManager entities;

    void share(long team) {
        entities.createNativeQuery("select share_team(?1)")
                .setParameter(1, team)
                .getResultList();
    }

    void own(long... teams) {
        for (long team : Arrays.stream(teams).sorted().toArray()) {
            entities.createNativeQuery("select own_team(?1)")
                    .setParameter(1, team)
                    .getResultList();
        }
    }

    /** Of every tenant. */
    void ownAll() {
        List<?> teams = entities.createNativeQuery("select id from team").getResultList();
        own(teams.stream().mapToLong(id -> ((Number) id).longValue()).toArray());
    }
}
