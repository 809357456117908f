package io.liverecord.internal.pool;

import io.liverecord.internal.pool.payara.PayaraPool;
import io.liverecord.internal.pool.wildfly.WildFlyPool;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;

/** Keeps a server's pool from handing out a broken connection again. */
public final class Eviction {
    private static final System.Logger LOG = System.getLogger(Eviction.class.getName());

    private Eviction() {}

    public static void evict(Connection connection) {
        if (PayaraPool.owns(connection)) {
            PayaraPool.evict(connection);
            return;
        }
        try {
            connection.abort(Runnable::run);
        } catch (SQLException | RuntimeException failure) {
            LOG.log(Level.DEBUG, "A broken connection could not be aborted.", failure);
        }
        WildFlyPool.reportBroken(connection);
    }
}
