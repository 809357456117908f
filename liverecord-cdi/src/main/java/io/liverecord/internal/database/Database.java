package io.liverecord.internal.database;

import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the databases do differently. Each has a folder beside this, and a line in {@code vendors.Databases}. */
public interface Database {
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

    /** Has the following statements planned for their own values, and not once for all values. */
    void planByValues(Jdbc jdbc);

    /**
     * Begins a client's write. Its policy is asked once the row is locked, and must read what was committed while it waited.
     * That holds by default on most databases.
     */
    default void beginWrite(Jdbc jdbc) {}

    /** What another thread can run to cancel the connection's statement. It does nothing where the pool hides the driver. */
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

    /** Runs a statement that does not wait long for locks. A transaction that prunes begins with one. */
    int updateImpatiently(Jdbc jdbc, String sql, Object... parameters);

    /**
     * Deletes rows of the log, as impatiently, and without waiting for a writer's uncommitted ones.
     *
     * @param condition has no parameters, and admits only rows that have a position
     */
    default void deleteEntries(Jdbc jdbc, String condition) {
        updateImpatiently(jdbc, "DELETE FROM live_record_update WHERE " + condition);
    }

    /** A statement that deletes at most this many of the receipts that were made before its one parameter. */
    default String deleteOldReceipts(int limit) {
        return "DELETE FROM live_record_receipt WHERE receipt_key IN"
                + " (SELECT receipt_key FROM live_record_receipt WHERE created_at < ? LIMIT " + limit + ")";
    }

    /** SQL for the name of the writing transaction, with our own name for it as the one parameter. */
    String transactionName();

    Comparisons comparisons();

    /** Throws, naming the fix, if the log's tables have the right columns but would not keep its promises. */
    default void requireUsableLog(Jdbc jdbc) {}

    /** Throws, naming the fix, if one of these tables takes no part in transactions and snapshots. */
    default void requireTransactional(Jdbc jdbc, List<String> tables) {}

    /** Whether the shipped trigger reports all changes of this entity, also those that foreign keys make. */
    default boolean isWatchedByTrigger(Jdbc jdbc, String entityName) {
        return false;
    }

    /** The foreign keys among these tables along which a delete changes rows that no trigger of ours reports. */
    default List<Cascade> unwatchedCascades(Jdbc jdbc, List<String> tables) {
        return List.of();
    }

    /** The places in the list of those tables that show different rows to different connections. */
    default List<Integer> withRowSecurity(Jdbc jdbc, List<String> tables) {
        return List.of();
    }

    /**
     * Calls {@code wake} when another node has numbered rows, until the result is closed. Where the database cannot tell
     * of that, the poll finds them.
     *
     * @param evict keeps the pool from handing out a broken connection again
     */
    default AutoCloseable listen(
            EntityManagerFactory factory, Consumer<Connection> evict, ThreadFactory threads, Runnable wake) {
        return () -> {};
    }

    /**
     * Deleting from the table at the place {@code parent} in a list changes the one at {@code child}.
     *
     * @param firesTriggers whether watching the child's table would report that
     */
    record Cascade(int child, int parent, String constraint, boolean firesTriggers) {}
}
