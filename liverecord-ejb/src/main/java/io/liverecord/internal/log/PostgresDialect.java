package io.liverecord.internal.log;

import io.liverecord.internal.persistence.Jdbc;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** Sends each step as one round trip. */
final class PostgresDialect implements Dialect {
    static final String CHANNEL = "live_record";

    private static final String LOCK_NOT_AVAILABLE = "55P03";

    /** The server ends the session of a node that hangs before its commit, which frees the lock. */
    private static final String IMPATIENT = """
            SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
            SET LOCAL lock_timeout = '500ms';
            SET LOCAL idle_in_transaction_session_timeout = '5s';
            """;

    /**
     * After waiting for the lock, the statement sees the head as the other node left it, and skips the rows that that
     * node numbered. With nothing to number it locks and writes nothing.
     */
    private static final String NUMBER = """
            WITH next AS (
                SELECT log_position + 1 AS log_position FROM live_record_head
                WHERE (SELECT min(id + 0) FROM live_record_update WHERE log_position IS NULL) IS NOT NULL
                FOR UPDATE
            ), numbered AS (
                UPDATE live_record_update SET log_position = (SELECT log_position FROM next), numbered_at = ?
                WHERE log_position IS NULL AND EXISTS (SELECT FROM next)
                RETURNING 1
            )
            UPDATE live_record_head SET log_position = (SELECT log_position FROM next)
            WHERE EXISTS (SELECT FROM numbered)
            RETURNING pg_backend_pid()""";

    private static final String SNAPSHOT = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY; " + Schema.HEAD
            + "; SELECT set_config('statement_timeout', ?, true)"
            + " WHERE current_setting('statement_timeout')::interval NOT BETWEEN '1ms' AND ?::interval";

    private final boolean notify;
    private final String number;
    private volatile int lastNotifier;

    PostgresDialect(boolean notify) {
        this.notify = notify;
        this.number = IMPATIENT + NUMBER + (notify ? ", pg_notify('" + CHANNEL + "', '')" : "");
    }

    boolean notifies() {
        return notify;
    }

    /** Whether a notification from this server process is the echo of our own numbering. */
    boolean isOwn(int process) {
        return process == lastNotifier;
    }

    @Override
    public String name() {
        return "postgresql";
    }

    @Override
    public <T> T inSnapshot(Jdbc jdbc, Duration statementTime, Function<List<LogHead>, T> reader) {
        String limit = Math.min(statementTime.toMillis(), Integer.MAX_VALUE) + "ms";
        return reader.apply(jdbc.query(SNAPSHOT, Schema::head, limit, limit));
    }

    @Override
    public void planByValues(Jdbc jdbc) {
        jdbc.update("SET LOCAL plan_cache_mode = force_custom_plan");
    }

    @Override
    public Runnable canceller(Connection connection) throws SQLException {
        Object driver = Drivers.unwrap(connection, "org.postgresql.PGConnection");
        return driver == null ? () -> {} : () -> Drivers.call(driver, "cancelQuery");
    }

    @Override
    public boolean isInSnapshot(Jdbc jdbc) {
        return jdbc.query("SHOW transaction_isolation", row -> row.getString(1)).contains("repeatable read");
    }

    @Override
    public boolean number(Jdbc jdbc, long now) {
        List<Integer> process = jdbc.query(number, row -> row.getInt(1), now);
        process.forEach(id -> lastNotifier = id);
        return !process.isEmpty();
    }

    @Override
    public boolean isLockTimeout(RuntimeException failure) {
        return Jdbc.state(failure).equals(LOCK_NOT_AVAILABLE);
    }

    @Override
    public String impatient(String sql) {
        return IMPATIENT + sql;
    }

    /** The trigger uses the same name, so what it and the listener report of one transaction stays together. */
    @Override
    public String transactionName() {
        return "COALESCE('pg-' || txid_current(), ?)";
    }
}
