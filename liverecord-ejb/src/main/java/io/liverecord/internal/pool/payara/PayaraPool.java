package io.liverecord.internal.pool.payara;

import java.lang.System.Logger.Level;
import java.lang.reflect.Proxy;
import java.sql.Connection;

/** Payara's connection pool. */
public final class PayaraPool {
    private static final System.Logger LOG = System.getLogger(PayaraPool.class.getName());
    private static final String PAYARA_PACKAGE = "com.sun.gjc.";

    private PayaraPool() {}

    /** A pool that traces its SQL hands out proxies. */
    public static boolean owns(Connection connection) {
        Object wrapper =
                Proxy.isProxyClass(connection.getClass()) ? Proxy.getInvocationHandler(connection) : connection;
        return wrapper.getClass().getName().startsWith(PAYARA_PACKAGE);
    }

    /** Payara neither closes nor replaces a connection that is aborted in a transaction, so its pool would run empty. */
    public static void evict(Connection connection) {
        try {
            Object managed =
                    connection.getClass().getMethod("getManagedConnection").invoke(connection);
            managed.getClass().getMethod("markForRemoval", boolean.class).invoke(managed, true);
        } catch (ReflectiveOperationException | RuntimeException unreachable) {
            LOG.log(Level.DEBUG, "Payara will find a broken connection when it next uses it.", unreachable);
        }
    }
}
