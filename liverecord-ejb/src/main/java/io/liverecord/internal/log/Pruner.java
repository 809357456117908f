package io.liverecord.internal.log;

import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Removes whole positions from the old end of the log, so that what is left has no gap. */
final class Pruner {
    /** A batch has this many rows, and the rest of its last position. */
    static final int BATCH_ROWS = 5_000;

    private static final int MAX_BATCHES = 200;

    private record Age(long position, long numberedAt) {}

    private final Transactions transactions;
    private final Dialect dialect;

    Pruner(Transactions transactions, Dialect dialect) {
        this.transactions = transactions;
        this.dialect = dialect;
    }

    void removeBefore(long cutoff) {
        repeat(() -> pruneEntries(cutoff));
        repeat(() -> delete(
                        "DELETE FROM live_record_receipt WHERE receipt_key IN"
                                + " (SELECT receipt_key FROM live_record_receipt WHERE created_at < ? LIMIT "
                                + BATCH_ROWS
                                + ")",
                        cutoff)
                == BATCH_ROWS);
    }

    private boolean pruneEntries(long cutoff) {
        String oldest = "SELECT log_position, numbered_at FROM live_record_update WHERE log_position > 0"
                + " ORDER BY log_position, id LIMIT " + BATCH_ROWS;
        // Nodes' clocks may differ, so the first young position ends the batch.
        List<Age> expired = transactions
                .commit(manager -> new Jdbc(manager).query(oldest, row -> new Age(row.getLong(1), row.getLong(2))))
                .stream()
                .takeWhile(age -> age.numberedAt() < cutoff)
                .toList();
        if (!expired.isEmpty()) {
            // The lower bound is for H2, whose index sorts unnumbered rows first.
            delete(
                    "DELETE FROM live_record_update WHERE log_position > 0 AND log_position <= ?",
                    expired.get(expired.size() - 1).position());
        }
        return expired.size() == BATCH_ROWS;
    }

    private int delete(String sql, long bound) {
        return transactions.commit(manager -> new Jdbc(manager).update(dialect.impatient(sql), bound));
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
            if (!dialect.isLockTimeout(failure)) {
                throw failure;
            }
        }
    }
}
