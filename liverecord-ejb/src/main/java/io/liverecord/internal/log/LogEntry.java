package io.liverecord.internal.log;

import io.liverecord.internal.capture.Note;
import org.jspecify.annotations.Nullable;

/**
 * A row of the log.
 *
 * @param id grows within a transaction, but is not in commit order
 * @param position shared by the rows of a transaction, unless a step of numbering ends among them; 0 until they are numbered
 */
public record LogEntry(
        long id,
        long position,
        String transaction,
        @Nullable String actor,
        Note note) {
    public boolean isNumbered() {
        return position != 0;
    }
}
