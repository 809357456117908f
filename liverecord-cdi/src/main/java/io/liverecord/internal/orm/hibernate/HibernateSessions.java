package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.orm.OrmSessions;
import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.CacheStoreMode;
import jakarta.persistence.EntityManager;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;
import org.hibernate.CacheMode;
import org.hibernate.FlushMode;
import org.hibernate.Session;
import org.hibernate.engine.spi.SessionImplementor;

/** Loaded only where Hibernate is the provider. */
final class HibernateSessions implements OrmSessions {
    private HibernateSessions() {}

    /** Returns the supertype, so that verifying the caller does not load this class. */
    static OrmSessions create() {
        return new HibernateSessions();
    }

    @Override
    public void bypassSharedCache(EntityManager manager) {
        // find() follows the properties; queries and lazy loads follow the mode.
        manager.setProperty("jakarta.persistence.cache.retrieveMode", CacheRetrieveMode.BYPASS);
        manager.setProperty("jakarta.persistence.cache.storeMode", CacheStoreMode.BYPASS);
        Session session = manager.unwrap(Session.class);
        session.setCacheMode(CacheMode.IGNORE);
        session.setHibernateFlushMode(FlushMode.MANUAL);
        session.setDefaultReadOnly(true);
    }

    @Override
    public <T> T withConnection(EntityManager manager, Function<Connection, T> work) {
        // Not a native query, which would empty the whole second-level cache.
        return manager.unwrap(Session.class).doReturningWork(work::apply);
    }

    @Override
    public Connection connect(EntityManager manager) throws SQLException {
        return manager.unwrap(SessionImplementor.class)
                .getJdbcConnectionAccess()
                .obtainConnection();
    }
}
