package io.liverecord.internal.database.mariadb;

import io.liverecord.internal.database.Comparisons;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.Drivers;
import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.persistence.Jdbc;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * MariaDB with InnoDB. There an UPDATE or DELETE waits for every uncommitted row that its search passes, and under
 * REPEATABLE READ it also locks the gaps between rows, where writers insert. So the statements that change the log run
 * in READ COMMITTED, and name each row by its key.
 */
final class MariaDbDatabase implements Database {
    private static final String DRIVER_CONNECTION = "org.mariadb.jdbc.Connection";

    /** An XA transaction has begun already, and its isolation cannot be changed. */
    private static final String READ_COMMITTED = """
            BEGIN NOT ATOMIC
                IF NOT @@in_transaction THEN
                    SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
                    START TRANSACTION;
                END IF;
            END""";

    /**
     * A plain SELECT lists the committed rows without waiting for the others, and each is then updated by its key. The
     * block commits by itself where it may, so that a node that hangs afterwards holds no lock. With nothing to number
     * it locks and writes nothing.
     */
    @SuppressWarnings("InlineFormatString") // A program of its own, which would bury its caller.
    private static final String NUMBER = """
            BEGIN NOT ATOMIC
                DECLARE is_own boolean DEFAULT NOT @@in_transaction;
                DECLARE waiting, numbered integer DEFAULT 0;
                DECLARE next_position bigint;
                IF is_own THEN
                    SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
                    START TRANSACTION;
                END IF;
                SELECT COUNT(*) INTO waiting FROM (SELECT 1 FROM live_record_update WHERE log_position IS NULL LIMIT 1) one;
                IF waiting > 0 THEN
                    SET STATEMENT innodb_lock_wait_timeout = 1 FOR
                    SELECT MAX(log_position) + 1 INTO next_position FROM live_record_head FOR UPDATE;
                END IF;
                IF next_position IS NOT NULL THEN
                    FOR entry IN (
                        SELECT id FROM live_record_update WHERE log_position IS NULL ORDER BY log_position, id LIMIT %d
                    ) DO
                        UPDATE live_record_update SET log_position = next_position, numbered_at = %d
                        WHERE id = entry.id AND log_position IS NULL;
                        SET numbered = numbered + ROW_COUNT();
                    END FOR;
                END IF;
                IF numbered > 0 THEN
                    UPDATE live_record_head SET log_position = next_position;
                END IF;
                IF is_own THEN
                    COMMIT;
                END IF;
                SELECT numbered;
            END""";

    /** By key as well: even with FORCE INDEX, one DELETE may scan the rows that have no position. */
    private static final String DELETE_ENTRIES = """
            FOR entry IN (SELECT id FROM live_record_update WHERE %s ORDER BY log_position, id) DO
                SET STATEMENT innodb_lock_wait_timeout = 1 FOR DELETE FROM live_record_update WHERE id = entry.id;
            END FOR""";

    private static final Comparisons COMPARISONS = new MariaDbComparisons();

    /** Kept, because finding it can cost a statement. */
    private volatile @Nullable Class<?> driverType;

    @Override
    public String name() {
        return "mariadb";
    }

    @Override
    public <T> T inSnapshot(Jdbc jdbc, Duration statementTime, Function<List<LogHead>, T> reader) {
        Optional<Connection> driver = jdbc.with(pooled -> Optional.ofNullable(driverConnection(pooled)));
        return Snapshots.read(jdbc, driver.orElse(null), statementTime, reader);
    }

    @Override
    public boolean isInSnapshot(Jdbc jdbc) {
        return Snapshots.isOpen(jdbc);
    }

    @Override
    public @Nullable Connection driverConnection(Connection pooled) throws SQLException {
        Class<?> type = driverType;
        if (type == null) {
            Object driver = Drivers.unwrap(pooled, DRIVER_CONNECTION);
            type = driver == null ? Void.class : Objects.requireNonNull(Drivers.type(pooled, DRIVER_CONNECTION));
            driverType = type;
        }
        return type == Void.class ? null : (Connection) pooled.unwrap(type);
    }

    @Override
    public void planByValues(Jdbc jdbc) {
        // MariaDB plans each execution anew.
    }

    @Override
    public void beginWrite(Jdbc jdbc) {
        jdbc.update(READ_COMMITTED);
    }

    @Override
    public Runnable canceller(Connection connection) throws SQLException {
        Connection driver = driverConnection(connection);
        return driver == null ? () -> {} : () -> Drivers.call(driver, "cancelCurrentQuery");
    }

    @Override
    public int number(Jdbc jdbc, long now, int limit) {
        // A block takes no parameters when the driver prepares it on the server.
        return jdbc.query(String.format(Locale.ROOT, NUMBER, limit, now), row -> row.getInt(1))
                .get(0);
    }

    @Override
    public int updateImpatiently(Jdbc jdbc, String sql, Object... parameters) {
        jdbc.update(READ_COMMITTED);
        return jdbc.update("SET STATEMENT innodb_lock_wait_timeout = 1, lock_wait_timeout = 1 FOR " + sql, parameters);
    }

    @Override
    public void deleteEntries(Jdbc jdbc, String condition) {
        jdbc.update(READ_COMMITTED);
        jdbc.update(DELETE_ENTRIES.formatted(condition));
    }

    @Override
    public String deleteOldReceipts(int limit) {
        return "DELETE FROM live_record_receipt WHERE created_at < ? ORDER BY created_at LIMIT " + limit;
    }

    @Override
    public String transactionName() {
        return "?";
    }

    @Override
    public Comparisons comparisons() {
        return COMPARISONS;
    }

    @Override
    public void requireUsableLog(Jdbc jdbc) {
        InformationSchema.requireUsableLog(jdbc);
    }

    @Override
    public void requireTransactional(Jdbc jdbc, List<String> tables) {
        InformationSchema.requireInnoDb(jdbc, tables);
    }

    @Override
    public List<Cascade> unwatchedCascades(Jdbc jdbc, List<String> tables) {
        return InformationSchema.cascades(jdbc, tables);
    }
}
