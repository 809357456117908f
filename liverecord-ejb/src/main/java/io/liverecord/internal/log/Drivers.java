package io.liverecord.internal.log;

import java.lang.System.Logger.Level;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Reaches through a pool's wrapper to the driver, whose classes the application may lack, or have a second copy of. */
final class Drivers {
    private static final System.Logger LOG = System.getLogger(Drivers.class.getName());
    private static final String WILDFLY_CONNECTION = "org.jboss.jca.adapters.jdbc.WrappedConnection";

    private Drivers() {}

    /** The connection as the driver's type of this name, or null if the pool does not hand that out. */
    static @Nullable Object unwrap(Connection connection, String typeName) throws SQLException {
        Class<?> type = type(connection, typeName);
        try {
            return type == null ? null : connection.unwrap(type);
        } catch (IllegalArgumentException notAnInterface) {
            // Payara claims to wrap the driver's class, and then tries to make a proxy of it.
            return null;
        }
    }

    /** The type of this name that the connection can be unwrapped to, if any. */
    static @Nullable Class<?> type(Connection connection, String typeName) throws SQLException {
        Class<?> type = wrappedType(connection, typeName, Drivers.class);
        if (type != null) {
            return type;
        }
        // Pools do not wrap a result's metadata, so its class loader is the driver's.
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT 1")) {
            return wrappedType(connection, typeName, result.getMetaData().getClass());
        }
    }

    /** Ends a connection so that its pool does not hand it out again. */
    static void evict(Connection connection) {
        try {
            connection.abort(Runnable::run);
        } catch (SQLException | RuntimeException failure) {
            LOG.log(Level.DEBUG, "A broken connection could not be aborted.", failure);
        }
        for (Class<?> type = connection.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(WILDFLY_CONNECTION)) {
                reportToWildFly(connection, type);
            }
        }
    }

    /**
     * WildFly pools even an aborted connection, and an application's own data source can have no validation there. But
     * it drops one whose wrapper has seen a failure other than an SQLException.
     */
    private static void reportToWildFly(Connection connection, Class<?> wrapper) {
        try {
            Method report = wrapper.getDeclaredMethod("checkException", Throwable.class);
            report.setAccessible(true);
            report.invoke(connection, new IllegalStateException("The connection to the database is lost."));
        } catch (ReflectiveOperationException | RuntimeException rethrown) {
            LOG.log(Level.DEBUG, "WildFly was told of a broken connection.", rethrown);
        }
    }

    private static @Nullable Class<?> wrappedType(Connection connection, String typeName, Class<?> neighbour)
            throws SQLException {
        try {
            Class<?> type = Class.forName(typeName, false, neighbour.getClassLoader());
            return connection.isWrapperFor(type) ? type : null;
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }
}
