package io.liverecord.internal.capture;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a transaction's notes go just before it commits. */
public interface LogSink {
    /**
     * Writes the notes in the current transaction.
     *
     * @param transaction unique to the transaction, and the same if it writes again
     */
    void write(String transaction, @Nullable String actor, List<Note> notes);

    /** Whether the database itself logs every write to this root entity's table. Asks in the current transaction. */
    boolean isReportedByTrigger(String entityName);

    /** Whether the database finds a row by another spelling of its id. Asks in the current transaction. */
    default boolean ignoresCase() {
        return false;
    }
}
