package io.liverecord.internal.log;

import io.liverecord.internal.Text;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the databases do differently. */
interface Dialect {
    /** The folder of this database's scripts. */
    String name();

    /**
     * Makes the transaction, which has done nothing yet, a snapshot, and hands the reader the rows of the head.
     *
     * @param statementTime the longest that a statement may take, unless the connection has a shorter limit
     */
    <T> T inSnapshot(Jdbc jdbc, Duration statementTime, Function<List<LogHead>, T> reader);

    /** Throws if a table that the snapshot has read looked empty only because it was rewritten meanwhile. */
    default void requireNoRewrite(Jdbc jdbc) {}

    /** Whether the transaction is still that snapshot. */
    boolean isInSnapshot(Jdbc jdbc);

    /** The driver's own connection behind a pool's, or null where the pool does not hand that out. */
    @Nullable
    Connection driverConnection(Connection pooled) throws SQLException;

    /** See {@link Snapshot#planByValues}. */
    void planByValues(Jdbc jdbc);

    /** See {@link Snapshot#canceller}. It does nothing where the pool hides the driver. */
    Runnable canceller(Connection connection) throws SQLException;

    /**
     * Locks the head and gives the next position to the first unnumbered rows, but only if there are any.
     *
     * @return how many it numbered, at most {@code limit}
     */
    int number(Jdbc jdbc, long now, int limit);

    /** An id up to which no row is without a position, in any snapshot that begins after this call. */
    default long settledId() {
        return 0;
    }

    /** Lets {@link #settledId} catch up. */
    default void afterNumbering(Transactions transactions) {}

    /** For upkeep that is too slow for every poll. */
    default void afterPruning(Transactions transactions) {}

    /** Whether the failure only says that someone else holds a lock. */
    boolean isLockTimeout(RuntimeException failure);

    /** A statement that neither waits long for locks nor, should this node hang, holds its own for long. */
    String impatient(String sql);

    /** SQL for the name of the writing transaction, with our own name for it as the one parameter. */
    String transactionName();

    static Dialect of(Jdbc jdbc, boolean notify) {
        String product = jdbc.with(connection -> connection.getMetaData().getDatabaseProductName());
        return switch (product) {
            case "PostgreSQL" -> new PostgresDialect(notify);
            case "H2" -> new H2Dialect();
            default ->
                throw new IllegalStateException(
                        "LiveRecord needs PostgreSQL or H2, but the persistence unit's database is "
                                + Text.excerpt(product) + ".");
        };
    }
}
