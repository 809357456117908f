package io.liverecord.internal.persistence;

import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.CacheStoreMode;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.Query;

/** Reads that neither come from a shared cache nor go into one. */
public final class FreshReads {
    private FreshReads() {}

    /** An entity manager for reading. Its transaction must end in a rollback. */
    public static EntityManager open(EntityManagerFactory factory) {
        EntityManager manager = factory.createEntityManager();
        manager.setFlushMode(FlushModeType.COMMIT);
        manager.setProperty("jakarta.persistence.cache.retrieveMode", CacheRetrieveMode.BYPASS);
        manager.setProperty("jakarta.persistence.cache.storeMode", CacheStoreMode.BYPASS);
        return manager;
    }

    /** Prepares a query of an entity manager from {@link #open}. */
    public static <Q extends Query> Q hint(Q query) {
        query.setFlushMode(FlushModeType.COMMIT);
        return query;
    }
}
