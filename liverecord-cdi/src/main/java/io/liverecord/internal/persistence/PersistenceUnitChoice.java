package io.liverecord.internal.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceUnit;

/** The persistence unit that holds the live models and the log. */
@ApplicationScoped
public class PersistenceUnitChoice {
    @PersistenceUnit
    private EntityManagerFactory factory;

    public EntityManagerFactory factory() {
        return factory;
    }
}
