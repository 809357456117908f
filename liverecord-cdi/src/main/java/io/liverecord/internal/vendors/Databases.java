package io.liverecord.internal.vendors;

import io.liverecord.internal.Text;
import io.liverecord.internal.database.Comparisons;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.database.Vendor;
import io.liverecord.internal.database.h2.H2;
import io.liverecord.internal.database.mariadb.MariaDb;
import io.liverecord.internal.database.postgresql.Postgres;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The databases that LiveRecord runs on. Nothing else outside a database's folder names it. */
public final class Databases {
    private static final List<Vendor> VENDORS = List.of(new Postgres(), new MariaDb(), new H2());
    private static final int DEEPEST_CAUSE = 20;

    private Databases() {}

    /** @param notify whether nodes may wake each other through the database */
    public static Database of(Jdbc jdbc, boolean notify) {
        return jdbc.with(connection -> vendorOf(connection.getMetaData())).open(notify);
    }

    public static Comparisons comparisonsOf(Connection connection) {
        try {
            return vendorOf(connection.getMetaData()).open(false).comparisons();
        } catch (SQLException failure) {
            throw new PersistenceException(failure);
        }
    }

    /** @throws IllegalStateException naming the fix, if LiveRecord does not run on this server */
    static Vendor vendorOf(DatabaseMetaData server) throws SQLException {
        for (Vendor vendor : VENDORS) {
            String objection = vendor.objectionTo(server);
            if (objection != null) {
                throw new IllegalStateException(objection);
            }
        }
        String product = server.getDatabaseProductName();
        return VENDORS.stream()
                .filter(vendor -> vendor.productName().equals(product))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("LiveRecord needs "
                        + VENDORS.stream().map(Vendor::productName).collect(Collectors.joining(" or "))
                        + ", but the persistence unit's database is " + Text.excerpt(product) + "."));
    }

    /** By the first SQL state among a failure's causes, which a pool or the application may have made. */
    public static SqlError errorOf(Throwable failure) {
        return firstError(failure, false);
    }

    /** By what a driver threw. An SQLException that a converter made says nothing about the database. */
    public static SqlError driversErrorOf(Throwable failure) {
        return firstError(failure, true);
    }

    public static boolean isOfDriver(String className) {
        return VENDORS.stream().anyMatch(vendor -> className.startsWith(vendor.driverPackage()));
    }

    /** Some drivers throw the JDK's own exception classes. */
    private static boolean isThrownByDriver(SQLException failure) {
        StackTraceElement[] frames = failure.getStackTrace();
        return isOfDriver(failure.getClass().getName()) || (frames.length > 0 && isOfDriver(frames[0].getClassName()));
    }

    private static SqlError firstError(Throwable failure, boolean onlyOfDriver) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            if (cause instanceof SQLException sql
                    && sql.getSQLState() != null
                    && (!onlyOfDriver || isThrownByDriver(sql))) {
                return VENDORS.stream()
                        .map(vendor -> vendor.errorOf(sql))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElseGet(() -> SqlError.ofStandard(sql.getSQLState()));
            }
        }
        return SqlError.NONE;
    }
}
