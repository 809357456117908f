package io.liverecord.internal.database.mariadb;

import io.liverecord.internal.Text;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.database.Vendor;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** MariaDB's names, versions and error codes. */
public final class MariaDb implements Vendor {
    private static final int OLDEST_MAJOR = 10;
    private static final int OLDEST_MINOR = 11;

    /** The server's error numbers. No other supported database has a code in this range with the state HY000. */
    private static final int FIRST_CODE = 1000;

    private static final int LAST_CODE = 4999;

    @Override
    public String productName() {
        return "MariaDB";
    }

    @Override
    public String driverPackage() {
        return "org.mariadb.jdbc.";
    }

    @Override
    public @Nullable String objectionTo(DatabaseMetaData server) throws SQLException {
        String product = server.getDatabaseProductName();
        if (product.equals("MySQL")) {
            return server.getDatabaseProductVersion().contains(productName())
                    ? "The driver presents this MariaDB as MySQL. Connect with org.mariadb.jdbc:mariadb-java-client"
                            + " and a jdbc:mariadb: URL, without useMysqlMetadata."
                    : "LiveRecord does not run on MySQL. Use MariaDB 10.11 or later, or PostgreSQL.";
        }
        if (!product.equals(productName())) {
            return null;
        }
        int major = server.getDatabaseMajorVersion();
        return major > OLDEST_MAJOR || (major == OLDEST_MAJOR && server.getDatabaseMinorVersion() >= OLDEST_MINOR)
                ? null
                : "LiveRecord needs MariaDB 10.11 or later, but the persistence unit's database is version "
                        + Text.excerpt(server.getDatabaseProductVersion()) + ". Upgrade it.";
    }

    /** By MariaDB's error numbers, because its SQL states are too coarse: all constraints share one. */
    @Override
    public @Nullable SqlError errorOf(SQLException failure) {
        int code = failure.getErrorCode();
        return switch (code) {
            // The server is shutting down; the connection was killed.
            case 1053, 1927 -> SqlError.CONNECTION_LOST;
            // It is out of disk, memory or connections, or is read-only.
            case 1021, 1037, 1040, 1041, 1114, 1203, 1226, 1290, 1836 -> SqlError.UNAVAILABLE;
            // KILL QUERY; max_statement_time.
            case 1317, 1969 -> SqlError.CANCELLED;
            case 1205 -> SqlError.LOCK_TIMEOUT;
            // With innodb_snapshot_isolation, a row has changed since the transaction's snapshot.
            case 1020 -> SqlError.CONTENTION;
            // The table was rebuilt or truncated after the snapshot began.
            case 1412 -> SqlError.BAD_MOMENT;
            case 1615 -> SqlError.STALE_PLAN;
            case 1062, 1586 -> SqlError.DUPLICATE_KEY;
            case 1216, 1217, 1451, 1452 -> SqlError.BROKEN_REFERENCE;
            case 1048, 1364 -> SqlError.NULL_VALUE;
            // The value is none of an ENUM's.
            case 1265 -> SqlError.BAD_VALUE;
            case 1118 -> SqlError.TOO_LARGE;
            case 1034, 1712 -> SqlError.DAMAGED_DATA;
            // HY000 is MariaDB's state for "anything else", most of which does not pass by itself.
            default ->
                code >= FIRST_CODE && code <= LAST_CODE && "HY000".equals(failure.getSQLState())
                        ? SqlError.OTHER
                        : null;
        };
    }

    @Override
    public Database open(boolean notify) {
        return new MariaDbDatabase();
    }
}
