package io.liverecord.internal.database.mariadb;

import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.PersistenceException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Begins and ends InnoDB's snapshots. */
final class Snapshots {
    /**
     * InnoDB would otherwise take its snapshot at the first read of a table. An XA transaction has begun already, and
     * keeps the connection's isolation. The savepoint lasts exactly as long as the transaction.
     */
    private static final String BEGIN = """
            BEGIN NOT ATOMIC
                DECLARE had_begun boolean DEFAULT @@in_transaction;
                IF NOT had_begun THEN
                    SET TRANSACTION ISOLATION LEVEL REPEATABLE READ;
                    START TRANSACTION READ ONLY, WITH CONSISTENT SNAPSHOT;
                END IF;
                SAVEPOINT live_record;
                SELECT had_begun, @@max_statement_time;
                IF @@max_statement_time = 0 OR @@max_statement_time > %1$s THEN
                    SET max_statement_time = %1$s;
                END IF;
            END""";

    private static final String TOUCH_SAVEPOINT =
            "BEGIN NOT ATOMIC RELEASE SAVEPOINT live_record; SAVEPOINT live_record; END";

    private static final int NO_SUCH_SAVEPOINT = 1305;
    private static final Duration LONGEST_LIMIT = Duration.ofDays(365);

    /** The connection as the pool handed it out. */
    private record Before(boolean hadBegun, BigDecimal limit) {}

    private Snapshots() {}

    /** @param driver the driver's own connection, since WildFly's refuses to work once it is marked for rollback */
    @SuppressWarnings("try") // The restoration is only there to be closed.
    static <T> T read(
            Jdbc jdbc, @Nullable Connection driver, Duration statementTime, Function<List<LogHead>, T> reader) {
        BigDecimal seconds = BigDecimal.valueOf(Math.min(statementTime.toMillis(), LONGEST_LIMIT.toMillis()), 3);
        Before before = jdbc.query(
                        BEGIN.formatted(seconds.toPlainString()),
                        row -> new Before(row.getBoolean(1), row.getBigDecimal(2)))
                .get(0);
        try (Restoration unused = () -> restoreLimit(jdbc, driver, before.limit())) {
            if (before.hadBegun()) {
                requireRepeatableRead(jdbc);
            }
            return reader.apply(jdbc.query(LogHead.SELECT, LogHead::read));
        }
    }

    /** InnoDB ends a deadlock by rolling a transaction back, and the next statement silently begins another. */
    static boolean isOpen(Jdbc jdbc) {
        return jdbc.with(connection -> {
            try {
                execute(connection, TOUCH_SAVEPOINT);
                return true;
            } catch (SQLException failure) {
                if (failure.getErrorCode() != NO_SUCH_SAVEPOINT) {
                    throw failure;
                }
                return false;
            }
        });
    }

    private static void requireRepeatableRead(Jdbc jdbc) {
        if (jdbc.with(Connection::getTransactionIsolation) != Connection.TRANSACTION_REPEATABLE_READ) {
            throw new IllegalStateException("MariaDB cannot change the isolation of an XA transaction, and LiveRecord"
                    + " reads in REPEATABLE READ. Give the data source that isolation level, or use one without XA.");
        }
    }

    /** The limit belongs to the connection, and would stay on it in the pool. */
    private static void restoreLimit(Jdbc jdbc, @Nullable Connection driver, BigDecimal limit) {
        String restore = "SET max_statement_time = " + limit.toPlainString();
        if (driver == null) {
            jdbc.with(connection -> execute(connection, restore));
            return;
        }
        try {
            execute(driver, restore);
        } catch (SQLException failure) {
            throw new PersistenceException(failure);
        }
    }

    private static boolean execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.execute(sql);
        }
    }

    /** As a resource, so that its failure on a lost connection does not hide the reader's. */
    private interface Restoration extends AutoCloseable {
        @Override
        void close();
    }
}
