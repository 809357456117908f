package io.liverecord.internal.pool.wildfly;

import java.lang.System.Logger.Level;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;

/** WildFly's connection pool. */
public final class WildFlyPool {
    private static final System.Logger LOG = System.getLogger(WildFlyPool.class.getName());
    private static final String WRAPPER = "org.jboss.jca.adapters.jdbc.WrappedConnection";

    private WildFlyPool() {}

    /**
     * WildFly pools even an aborted connection, and an application's own data source can have no validation there. But
     * it drops one whose wrapper has seen a failure other than an SQLException. Other pools' connections are left alone.
     */
    public static void reportBroken(Connection connection) {
        for (Class<?> type = connection.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(WRAPPER)) {
                report(connection, type);
            }
        }
    }

    private static void report(Connection connection, Class<?> wrapper) {
        try {
            Method report = wrapper.getDeclaredMethod("checkException", Throwable.class);
            report.setAccessible(true);
            report.invoke(connection, new IllegalStateException("The connection to the database is lost."));
        } catch (InvocationTargetException rethrown) {
            LOG.log(Level.DEBUG, "WildFly was told of a broken connection.", rethrown);
        } catch (ReflectiveOperationException | RuntimeException otherVersion) {
            LOG.log(
                    Level.WARNING,
                    "LiveRecord cannot tell this version of WildFly of a broken connection. Turn on the data source's validation.",
                    otherVersion);
        }
    }
}
