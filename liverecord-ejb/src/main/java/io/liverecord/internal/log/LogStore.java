package io.liverecord.internal.log;

import java.util.function.Function;

/**
 * The update log. Thread-safe. Call it on a managed thread that has no transaction: each call makes its own, and throws
 * if the database failed.
 */
public interface LogStore {
    /**
     * Runs the reader in one repeatable-read transaction that writes nothing, with a request context.
     *
     * @throws ReadFailure for any failure but the reader's own refusal or cancellation
     */
    <T> T read(Function<Snapshot, T> reader);

    /**
     * Gives the committed rows without a position the next one, and wakes the other nodes. A large backlog gets several
     * positions, and a call leaves to the next what it cannot number in a few seconds.
     *
     * @return whether this call numbered any
     */
    boolean number();

    /** Removes the positions that were numbered longer ago than the retention, and receipts of that age. */
    void prune();

    /** Calls {@code wake}, which must not block, after a local commit and when another node has numbered rows. */
    AutoCloseable listen(Runnable wake);
}
