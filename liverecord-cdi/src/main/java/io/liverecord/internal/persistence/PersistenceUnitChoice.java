package io.liverecord.internal.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceUnit;

/** The persistence unit that holds the live models and the log. */
@ApplicationScoped
public class PersistenceUnitChoice {
    @PersistenceUnit
    private EntityManagerFactory factory;

    @PersistenceContext
    private EntityManager shared;

    public EntityManagerFactory factory() {
        return factory;
    }

    /** The provider's entity manager behind every {@code @PersistenceContext} of this unit in this transaction. */
    public EntityManager transactionEntityManager() {
        return (EntityManager) shared.getDelegate();
    }
}
