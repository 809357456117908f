package io.liverecord.internal.persistence;

import jakarta.persistence.EntityManager;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;

/** What JPA has no standard call for. */
interface Provider {
    /** Makes this entity manager, which has read nothing yet, read past the shared cache and leave that alone. */
    void bypassSharedCache(EntityManager manager);

    /** Runs the work on the connection of the entity manager's transaction. */
    <T> T withConnection(EntityManager manager, Function<Connection, T> work);

    /** Takes a connection from the unit's data source, for the caller to close. */
    Connection connect(EntityManager manager) throws SQLException;

    static Provider of(EntityManager manager) {
        String name = manager.getDelegate().getClass().getName();
        if (name.startsWith("org.eclipse.persistence.")) {
            return new EclipseLinkProvider();
        }
        if (name.startsWith("org.hibernate.")) {
            return new HibernateProvider();
        }
        throw new IllegalStateException(
                "LiveRecord needs EclipseLink or Hibernate, but the persistence unit's entity manager is " + name
                        + ".");
    }
}
