package io.liverecord.internal.log;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.vendors.Databases;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Removes positions from the old end of the log, so that what is left has no gap. */
final class Pruner {
    /** No statement removes more rows than this. */
    static final int BATCH_ROWS = 5_000;

    /** The time of numbering that marks what is left of a position while it is taken apart. */
    static final long THINNED = -1;

    private static final int MAX_BATCHES = 200;
    private static final Set<String> CHANGES = Arrays.stream(EntryKind.values())
            .filter(EntryKind::isChange)
            .map(EntryKind::name)
            .collect(Collectors.toUnmodifiableSet());

    private record Row(long id, long position, long numberedAt, String kind, String subject) {}

    private final Transactions transactions;
    private final Database database;

    Pruner(Transactions transactions, Database database) {
        this.transactions = transactions;
        this.database = database;
    }

    void removeBefore(long cutoff) {
        repeat(() -> pruneEntries(cutoff));
        repeat(() -> pruneReceipts(cutoff) == BATCH_ROWS);
    }

    private boolean pruneEntries(long cutoff) {
        String sql =
                "SELECT id, log_position, numbered_at, kind, subject FROM live_record_update WHERE log_position > 0"
                        + " ORDER BY log_position, id LIMIT " + (BATCH_ROWS + 1);
        List<Row> oldest = transactions.commit(manager -> new Jdbc(manager)
                .query(
                        sql,
                        row -> new Row(
                                row.getLong(1), row.getLong(2), row.getLong(3), row.getString(4), row.getString(5))));
        // Nodes' clocks may differ, so the first young position ends the batch.
        List<Row> expired =
                oldest.stream().takeWhile(row -> row.numberedAt() < cutoff).toList();
        if (expired.isEmpty()) {
            return false;
        }
        boolean isFull = expired.size() > BATCH_ROWS;
        long lastPosition = expired.get(expired.size() - 1).position();
        if (isFull && lastPosition == expired.get(0).position()) {
            thin(expired.subList(0, BATCH_ROWS));
        } else {
            // The lower bound is for a database whose index sorts unnumbered rows first.
            String whole = "log_position > 0 AND log_position <= " + (isFull ? lastPosition - 1 : lastPosition);
            transactions.commit(manager -> {
                database.deleteEntries(new Jdbc(manager), whole);
                return true;
            });
        }
        return isFull;
    }

    /**
     * Removes the first rows of a position that is larger than a batch. A reader may take what is left for the whole
     * position, as nodes of the first release do, so one row of each model stays and says that all of it changed.
     */
    private void thin(List<Row> rows) {
        Map<String, Long> firstOfModel = new HashMap<>();
        rows.stream()
                .filter(row -> CHANGES.contains(row.kind()))
                .forEach(row -> firstOfModel.putIfAbsent(row.subject(), row.id()));
        long first = rows.get(0).id();
        String kept = Stream.concat(Stream.of(first), firstOfModel.values().stream())
                .map(String::valueOf)
                .collect(Collectors.joining(", "));
        transactions.commit(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            database.updateImpatiently(
                    jdbc, "UPDATE live_record_update SET numbered_at = ? WHERE id = ?", THINNED, first);
            firstOfModel
                    .values()
                    .forEach(id -> jdbc.update(
                            "UPDATE live_record_update SET kind = 'MODEL', record_key = NULL WHERE id = ?", id));
            database.deleteEntries(
                    jdbc,
                    "log_position = " + rows.get(0).position() + " AND id BETWEEN " + first + " AND "
                            + rows.get(rows.size() - 1).id() + " AND id NOT IN (" + kept + ")");
            return true;
        });
    }

    private int pruneReceipts(long cutoff) {
        String sql = database.deleteOldReceipts(BATCH_ROWS);
        return transactions.commit(manager -> database.updateImpatiently(new Jdbc(manager), sql, cutoff));
    }

    private void repeat(BooleanSupplier batchWasFull) {
        try {
            int batches = 1;
            while (batchWasFull.getAsBoolean()
                    && batches < MAX_BATCHES
                    && !Thread.currentThread().isInterrupted()) {
                batches++;
            }
        } catch (RuntimeException failure) {
            // On a lock time-out another node is at the same work.
            if (Databases.errorOf(failure) != SqlError.LOCK_TIMEOUT) {
                throw failure;
            }
        }
    }
}
