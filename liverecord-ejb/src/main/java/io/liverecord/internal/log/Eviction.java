package io.liverecord.internal.log;

import java.lang.System.Logger.Level;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;

/** Keeps a server's pool from handing out a broken connection again. */
final class Eviction {
    private static final System.Logger LOG = System.getLogger(Eviction.class.getName());
    private static final String PAYARA_PACKAGE = "com.sun.gjc.";
    private static final String WILDFLY_CONNECTION = "org.jboss.jca.adapters.jdbc.WrappedConnection";

    private Eviction() {}

    static void evict(Connection connection) {
        if (isPayaras(connection)) {
            markOnPayara(connection);
            return;
        }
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

    /** A pool that traces its SQL hands out proxies. */
    private static boolean isPayaras(Connection connection) {
        Object wrapper =
                Proxy.isProxyClass(connection.getClass()) ? Proxy.getInvocationHandler(connection) : connection;
        return wrapper.getClass().getName().startsWith(PAYARA_PACKAGE);
    }

    /** Payara neither closes nor replaces a connection that is aborted in a transaction, so its pool would run empty. */
    private static void markOnPayara(Connection connection) {
        try {
            Object managed =
                    connection.getClass().getMethod("getManagedConnection").invoke(connection);
            managed.getClass().getMethod("markForRemoval", boolean.class).invoke(managed, true);
        } catch (ReflectiveOperationException | RuntimeException unreachable) {
            LOG.log(Level.DEBUG, "Payara will find a broken connection when it next uses it.", unreachable);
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
}
