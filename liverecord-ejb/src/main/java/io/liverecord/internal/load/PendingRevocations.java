package io.liverecord.internal.load;

import io.liverecord.Viewer;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.log.Snapshot;
import java.util.List;
import java.util.Set;

/**
 * The {@code reauthorize} and {@code disconnect} calls that a loader's snapshot holds and the dispatcher may not have
 * acted on. That snapshot can have rows that were written after them, which the viewer's old roles must not unlock.
 */
record PendingRevocations(List<LogEntry> entries) {
    private static final Set<EntryKind> KINDS = Set.of(EntryKind.REAUTHORIZE, EntryKind.DISCONNECT);
    private static final int MOST_READ = 1_000;

    /** @param handled a position that the dispatcher had dealt with before the snapshot was taken */
    static PendingRevocations after(long handled, Snapshot snapshot) {
        return new PendingRevocations(snapshot.entriesAfter(handled, KINDS, null, 0, MOST_READ));
    }

    boolean mayConcern(Viewer viewer) {
        return (entries.size() == MOST_READ && viewer.isSignedIn())
                || entries.stream().anyMatch(entry -> entry.note().isAbout(viewer));
    }
}
