package io.liverecord.internal.persistence;

import io.liverecord.internal.orm.Orms;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.Query;

/**
 * Entity managers whose finds, queries, batch fetches and lazy loads neither come from a shared cache nor go into one,
 * and which do not flush by themselves.
 */
public final class FreshReads {
    private FreshReads() {}

    /** A new such entity manager, good for one transaction. That must end in a rollback; under JTA it must have begun. */
    public static EntityManager open(EntityManagerFactory factory) {
        EntityManager manager = factory.createEntityManager();
        try {
            return adopt(manager);
        } catch (RuntimeException failure) {
            manager.close();
            throw failure;
        }
    }

    /** Turns an entity manager that has read nothing yet into one. */
    public static EntityManager adopt(EntityManager manager) {
        Orms.of(manager).sessions().bypassSharedCache(manager);
        return manager;
    }

    /** Keeps a query from flushing, whatever a policy has made of the entity manager's flush mode. */
    public static <Q extends Query> Q hint(Q query) {
        query.setFlushMode(FlushModeType.COMMIT);
        return query;
    }
}
