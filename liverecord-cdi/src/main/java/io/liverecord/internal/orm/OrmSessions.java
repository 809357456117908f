package io.liverecord.internal.orm;

import jakarta.persistence.EntityManager;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;

/** The calls on an entity manager that JPA has no standard for. */
public interface OrmSessions {
    /** Makes this entity manager, which has read nothing yet, read past the shared cache and leave that alone. */
    void bypassSharedCache(EntityManager manager);

    /** Runs the work on the connection of the entity manager's transaction. */
    <T> T withConnection(EntityManager manager, Function<Connection, T> work);

    /** Takes a connection from the unit's data source, for the caller to close. */
    Connection connect(EntityManager manager) throws SQLException;
}
