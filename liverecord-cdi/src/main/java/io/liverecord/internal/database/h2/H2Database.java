package io.liverecord.internal.database.h2;

import io.liverecord.internal.database.Comparisons;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.Drivers;
import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** H2, for one node. */
final class H2Database implements Database {
    private static final String SET_ISOLATION = "SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL ";
    private static final String SET_LIMIT = "SET QUERY_TIMEOUT ";
    private static final String DRIVER_CONNECTION = "org.h2.jdbc.JdbcConnection";
    private static final int SNAPSHOT = 6;
    private static final Comparisons COMPARISONS = new H2Comparisons();

    @Override
    public String name() {
        return "h2";
    }

    @Override
    public <T> T inSnapshot(Jdbc jdbc, Duration statementTime, Function<List<LogHead>, T> reader) {
        // WildFly's wrapper refuses statements once a transaction is marked for rollback, so keep the driver's own.
        Optional<Connection> physical = jdbc.with(connection -> Optional.ofNullable(driverConnection(connection)));
        String before = jdbc.with(H2Database::isolation);
        long limitBefore = jdbc.with(H2Database::statementMillis);
        long limit = Math.min(statementTime.toMillis(), limitBefore == 0 ? Integer.MAX_VALUE : limitBefore);
        jdbc.with(connection -> execute(connection, SET_LIMIT + limit + "; " + SET_ISOLATION + "SNAPSHOT"));
        try {
            return reader.apply(jdbc.query(LogHead.SELECT, LogHead::read));
        } finally {
            // Both would stay on the pooled connection. Setting the level commits, hence the rollback.
            String restore = "ROLLBACK; " + SET_LIMIT + limitBefore + "; " + SET_ISOLATION + before;
            physical.ifPresentOrElse(
                    connection -> execute(connection, restore),
                    () -> jdbc.with(connection -> execute(connection, restore)));
        }
    }

    @Override
    public boolean isInSnapshot(Jdbc jdbc) {
        return jdbc.with(connection -> connection.isValid(0));
    }

    @Override
    public @Nullable Connection driverConnection(Connection pooled) throws SQLException {
        return (Connection) Drivers.unwrap(pooled, DRIVER_CONNECTION);
    }

    @Override
    public void planByValues(Jdbc jdbc) {
        // H2's plans do not depend on values.
    }

    @Override
    public Runnable canceller(Connection connection) throws SQLException {
        Object driver = Drivers.unwrap(connection, DRIVER_CONNECTION);
        return driver == null
                ? () -> {}
                : () -> Drivers.call(Objects.requireNonNull(Drivers.call(driver, "getSession")), "cancel");
    }

    @Override
    public int number(Jdbc jdbc, long now, int limit) {
        if (jdbc.query("SELECT 1 FROM live_record_update WHERE log_position IS NULL LIMIT 1", row -> true)
                .isEmpty()) {
            return 0;
        }
        for (long next :
                jdbc.query("SELECT log_position + 1 FROM live_record_head FOR UPDATE", row -> row.getLong(1))) {
            String first =
                    "SELECT id FROM live_record_update WHERE log_position IS NULL ORDER BY log_position, id LIMIT ?";
            long last = jdbc.query("SELECT MAX(id) FROM (" + first + ") step", row -> row.getLong(1), limit)
                    .get(0);
            int rows = jdbc.update(
                    "UPDATE live_record_update SET log_position = ?, numbered_at = ? WHERE log_position IS NULL AND id + 0 <= ?",
                    next,
                    now,
                    last);
            if (rows > 0) {
                jdbc.update("UPDATE live_record_head SET log_position = ?", next);
                return Math.min(rows, limit);
            }
        }
        return 0;
    }

    @Override
    public int updateImpatiently(Jdbc jdbc, String sql, Object... parameters) {
        return jdbc.update(sql, parameters);
    }

    @Override
    public Comparisons comparisons() {
        return COMPARISONS;
    }

    @Override
    public String transactionName() {
        return "?";
    }

    private static String isolation(Connection connection) throws SQLException {
        return switch (connection.getTransactionIsolation()) {
            case Connection.TRANSACTION_READ_UNCOMMITTED -> "READ UNCOMMITTED";
            case Connection.TRANSACTION_REPEATABLE_READ -> "REPEATABLE READ";
            case Connection.TRANSACTION_SERIALIZABLE -> "SERIALIZABLE";
            case SNAPSHOT -> "SNAPSHOT";
            default -> "READ COMMITTED";
        };
    }

    /** H2 keeps one limit for the whole connection. */
    private static long statementMillis(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.getQueryTimeout() * 1_000L;
        }
    }

    private static boolean execute(Connection connection, String sql) {
        try (Statement statement = connection.createStatement()) {
            return statement.execute(sql);
        } catch (SQLException failure) {
            throw new PersistenceException(failure);
        }
    }
}
