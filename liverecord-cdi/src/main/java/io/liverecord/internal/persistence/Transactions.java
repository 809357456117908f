package io.liverecord.internal.persistence;

import jakarta.persistence.EntityManager;
import java.util.function.Consumer;
import java.util.function.Function;

/** Transactions on the chosen persistence unit. A new one reads and writes the rows of the thread's tenant, if it has one. */
public interface Transactions {
    /** Runs the work in a new transaction, and commits unless it throws. */
    <T> T commit(Function<EntityManager, T> work);

    /**
     * Runs the work in a new transaction that is always rolled back, with a request context. The entity manager is the
     * one that the application's beans reach through {@code @PersistenceContext} meanwhile.
     */
    <T> T discard(Function<EntityManager, T> work);

    /** Runs the work in the current transaction, on an entity manager that is not the application's. */
    void join(Consumer<EntityManager> work);

    boolean isRollbackOnly();

    /** Destroys the application's beans of the present request and transaction, so that it gets new ones. */
    default void destroyScopedBeans() {}
}
