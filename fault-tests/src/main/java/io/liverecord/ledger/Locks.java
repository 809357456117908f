package io.liverecord.ledger;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.Arrays;

/**
 * Writers share a team's lock, and a change of rights has it alone. The rows' {@code rev} then tells the checker which
 * of the two committed first.
 */
@ApplicationScoped
public class Locks {
    @PersistenceContext
    private EntityManager entities;

    void share(long team) {
        entities.createNativeQuery("select 1 from pg_advisory_xact_lock_shared(?1)")
                .setParameter(1, team)
                .getResultList();
    }

    void own(long... teams) {
        for (long team : Arrays.stream(teams).sorted().toArray()) {
            entities.createNativeQuery("select 1 from pg_advisory_xact_lock(?1)")
                    .setParameter(1, team)
                    .getResultList();
        }
    }

    void ownAll() {
        own(entities.createQuery("select t.id from Team t", Long.class).getResultList().stream()
                .mapToLong(Long::longValue)
                .toArray());
    }
}
