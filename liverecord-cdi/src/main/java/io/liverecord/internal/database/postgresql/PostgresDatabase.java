package io.liverecord.internal.database.postgresql;

import io.liverecord.internal.database.Comparisons;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.Drivers;
import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends each step as one round trip. */
final class PostgresDatabase implements Database {
    private static final String TRANSACTION_HAS_BEGUN = "25001";
    static final String CHANNEL = "live_record";

    private static final String DRIVER_CONNECTION = "org.postgresql.PGConnection";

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
            WITH step AS (
                SELECT min(id) AS first, max(id) AS last FROM (
                    SELECT id FROM live_record_update WHERE log_position IS NULL AND id > ? ORDER BY log_position, id LIMIT ?
                ) unnumbered
            ), next AS (
                SELECT log_position + 1 AS log_position FROM live_record_head
                WHERE ctid > ?::tid AND (SELECT last FROM step) IS NOT NULL
                FOR UPDATE
            ), numbered AS (
                UPDATE live_record_update SET log_position = (SELECT log_position FROM next), numbered_at = ?
                WHERE log_position IS NULL AND id BETWEEN (SELECT first FROM step) AND (SELECT last FROM step)
                AND EXISTS (SELECT FROM next)
                RETURNING 1
            )
            UPDATE live_record_head SET log_position = (SELECT log_position FROM next)
            WHERE ctid > ?::tid AND EXISTS (SELECT FROM numbered)
            RETURNING pg_backend_pid(), (SELECT count(*) FROM numbered)""";

    /**
     * While an old snapshot is open, the head's table keeps every former version of its one row, and the latest is at
     * the end. So the search begins at the page where the row was last seen, and at the first only if it is not there.
     */
    private static final String HEAD = """
            SELECT epoch, secret, log_position, (ctid::text::point)[0]::bigint, (SELECT max(id) FROM live_record_update)
            FROM live_record_head WHERE ctid > ?::tid""";

    private static final String SNAPSHOT = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY; " + HEAD
            + "; SELECT set_config('statement_timeout', ?, true)"
            + " WHERE current_setting('statement_timeout')::interval NOT BETWEEN '1ms' AND ?::interval";

    private static final Comparisons COMPARISONS = new PostgresComparisons();

    private final SettledIds settled = new SettledIds();
    private final boolean notify;
    private final String number;
    private volatile int lastNotifier;
    private volatile long headPage;

    /** Kept, because finding it can cost a statement. */
    private volatile @Nullable Class<?> driverType;

    PostgresDatabase(boolean notify) {
        this.notify = notify;
        this.number = IMPATIENT + NUMBER + (notify ? ", pg_notify('" + CHANNEL + "', '')" : "");
    }

    @Override
    public String name() {
        return "postgresql";
    }

    @Override
    public <T> T inSnapshot(Jdbc jdbc, Duration statementTime, Function<List<LogHead>, T> reader) {
        String limit = Math.min(statementTime.toMillis(), Integer.MAX_VALUE) + "ms";
        long settledBefore = settled.get();
        Jdbc.RowReader<LogHead> head = row -> {
            headPage = row.getLong(4);
            settled.observe(row.getString(1), row.getLong(5), settledBefore);
            return LogHead.read(row);
        };
        List<LogHead> heads;
        try {
            heads = jdbc.query(SNAPSHOT, head, headStart(), limit, limit);
        } catch (RuntimeException failure) {
            throw Jdbc.state(failure).equals(TRANSACTION_HAS_BEGUN)
                    ? new IllegalStateException(
                            "PostgreSQL refuses a snapshot, because something ran before it in its transaction. With"
                                    + " autosave=always, use version 42.7.10 or later of the JDBC driver.",
                            failure)
                    : failure;
        }
        return reader.apply(heads.isEmpty() ? jdbc.query(HEAD, head, "(0,0)") : heads);
    }

    @Override
    public void requireNoRewrite(Jdbc jdbc) {
        Rewrites.requireNone(jdbc);
    }

    @Override
    public @Nullable Connection driverConnection(Connection pooled) throws SQLException {
        Class<?> type = driverType;
        if (type == null) {
            type = Objects.requireNonNullElse(Drivers.type(pooled, DRIVER_CONNECTION), Void.class);
            driverType = type;
        }
        return type != Void.class && pooled.unwrap(type) instanceof Connection own ? own : null;
    }

    @Override
    public void planByValues(Jdbc jdbc) {
        jdbc.update("SET LOCAL plan_cache_mode = force_custom_plan");
    }

    @Override
    public Runnable canceller(Connection connection) throws SQLException {
        Object driver = Drivers.unwrap(connection, DRIVER_CONNECTION);
        return driver == null ? () -> {} : () -> Drivers.call(driver, "cancelQuery");
    }

    @Override
    public boolean isInSnapshot(Jdbc jdbc) {
        return jdbc.query("SHOW transaction_isolation", row -> row.getString(1)).contains("repeatable read");
    }

    @Override
    public int number(Jdbc jdbc, long now, int limit) {
        String start = headStart();
        Jdbc.RowReader<Integer> count = row -> {
            lastNotifier = row.getInt(1);
            return row.getInt(2);
        };
        List<Integer> rows = jdbc.query(number, count, settled.get(), limit, start, now, start);
        return rows.isEmpty() ? 0 : rows.get(0);
    }

    @Override
    public long settledId() {
        return settled.get();
    }

    @Override
    public void afterNumbering(Transactions transactions) {
        if (settled.isBehind()) {
            inReadCommitted(transactions, settled::advance);
        }
    }

    @Override
    public void afterPruning(Transactions transactions) {
        inReadCommitted(transactions, settled::doubleCheck);
    }

    @Override
    public int updateImpatiently(Jdbc jdbc, String sql, Object... parameters) {
        return jdbc.update(IMPATIENT + sql, parameters);
    }

    @Override
    public Comparisons comparisons() {
        return COMPARISONS;
    }

    /** The trigger uses the same name, so what it and the listener report of one transaction stays together. */
    @Override
    public String transactionName() {
        return "COALESCE('pg-' || txid_current(), ?)";
    }

    @Override
    public boolean isWatchedByTrigger(Jdbc jdbc, String entityName) {
        return SystemCatalog.isWatchedByTrigger(jdbc, entityName);
    }

    @Override
    public List<Cascade> unwatchedCascades(Jdbc jdbc, List<String> tables) {
        return SystemCatalog.unwatchedCascades(jdbc, tables);
    }

    @Override
    public List<Integer> withRowSecurity(Jdbc jdbc, List<String> tables) {
        return SystemCatalog.withRowSecurity(jdbc, tables);
    }

    @Override
    public AutoCloseable listen(
            EntityManagerFactory factory, Consumer<Connection> evict, ThreadFactory threads, Runnable wake) {
        if (!notify) {
            return () -> {};
        }
        // A notification from the server process that did our own numbering is only its echo.
        Notifications notifications =
                new Notifications(factory, evict, process -> process == lastNotifier, threads, wake);
        notifications.start();
        return notifications::stop;
    }

    /** A page earlier, for a snapshot that is a little older than the one that last saw the row. */
    private String headStart() {
        return "(" + Math.max(0, headPage - 1) + ",0)";
    }

    private static void inReadCommitted(Transactions transactions, Consumer<Jdbc> work) {
        transactions.commit(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            jdbc.update(IMPATIENT);
            work.accept(jdbc);
            return true;
        });
    }
}
