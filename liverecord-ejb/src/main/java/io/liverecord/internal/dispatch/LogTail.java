package io.liverecord.internal.dispatch;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.sync.Cursor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * How far this node has read the log, and what it found in the last stretch. A snapshot can hold transactions that are
 * not numbered yet. Their records already look changed, so their entries count at once, or a client would see half of one.
 *
 * @param early the ids of the entries that were read before they were numbered
 * @param changes the entries about records that are new to this node
 * @param signals the other entries that are due
 * @param flooded the entity names that changed, when the changes were too many to list
 * @param lost whether entries were pruned unread or are too many to read, or the log is another than before
 */
record LogTail(
        Cursor cursor,
        Set<Long> early,
        List<LogEntry> changes,
        List<LogEntry> signals,
        Set<String> flooded,
        boolean lost) {
    static final LogTail UNREAD = at(Cursor.UNKNOWN, false);

    /** A round holds its signals in memory. Past this, which is 250,000 small ones, the node skips them as if pruned. */
    private static final long MOST_SIGNAL_SIZE = 64L << 20;

    private static final long ENTRY_SIZE = 256;
    private static final Set<EntryKind> CHANGES = kinds(true);
    private static final Set<EntryKind> SIGNALS = kinds(false);
    private static final Comparator<LogEntry> LOG_ORDER = Comparator.<LogEntry>comparingLong(
                    entry -> entry.isNumbered() ? entry.position() : Long.MAX_VALUE)
            .thenComparingLong(LogEntry::id);

    boolean isStarted() {
        return !cursor.equals(Cursor.UNKNOWN);
    }

    /** @param limit the most changes to list */
    LogTail next(Snapshot log, int limit) {
        LogHead head = log.head();
        Cursor reached = new Cursor(head.epoch(), head.position());
        if (!head.epoch().equals(cursor.epoch())) {
            return at(reached, isStarted());
        }
        long from = cursor.position();
        List<LogEntry> entries = log.entriesAfter(from, limit + 1);
        if (entries.size() <= limit) {
            long positions = entries.stream()
                    .filter(LogEntry::isNumbered)
                    .mapToLong(LogEntry::position)
                    .distinct()
                    .count();
            return positions == head.position() - from ? after(reached, entries, Set.of()) : at(reached, true);
        }
        if (!log.reaches(from)) {
            return at(reached, true);
        }
        List<LogEntry> listed = new ArrayList<>(log.entriesAfter(from, CHANGES, null, 0, limit + 1));
        boolean isFlood = listed.size() > limit;
        if (isFlood) {
            listed.clear();
        }
        List<LogEntry> page = List.of();
        long size = 0;
        do {
            if (size > MOST_SIGNAL_SIZE) {
                return at(reached, true);
            }
            long afterId = page.isEmpty() ? 0 : page.get(limit - 1).id();
            page = log.entriesAfter(from, SIGNALS, null, afterId, limit);
            listed.addAll(page);
            size += page.stream().mapToLong(LogTail::sizeOf).sum();
        } while (page.size() == limit);
        listed.sort(LOG_ORDER);
        return after(reached, listed, isFlood ? log.changedSubjectsAfter(from) : Set.of());
    }

    private LogTail after(Cursor reached, List<LogEntry> entries, Set<String> floodedNames) {
        List<LogEntry> newChanges = new ArrayList<>();
        List<LogEntry> dueSignals = new ArrayList<>();
        for (LogEntry entry : entries) {
            EntryKind kind = entry.note().kind();
            // A broadcast waits for its position, so that every node delivers in one order.
            if (kind == EntryKind.BROADCAST ? entry.isNumbered() : !early.contains(entry.id())) {
                (kind.isChange() ? newChanges : dueSignals).add(entry);
            }
        }
        // A viewer whose rights a transaction withdraws must not get that transaction's broadcasts.
        dueSignals.sort(Comparator.comparing(entry -> entry.note().kind() == EntryKind.BROADCAST));
        Set<Long> unnumbered = entries.stream()
                .filter(entry -> !entry.isNumbered())
                .map(LogEntry::id)
                .collect(Collectors.toSet());
        return new LogTail(reached, unnumbered, newChanges, dueSignals, floodedNames, false);
    }

    private static long sizeOf(LogEntry entry) {
        String payload = entry.note().payload();
        return ENTRY_SIZE + (payload == null ? 0 : payload.length());
    }

    private static LogTail at(Cursor cursor, boolean lost) {
        return new LogTail(cursor, Set.of(), List.of(), List.of(), Set.of(), lost);
    }

    private static Set<EntryKind> kinds(boolean changes) {
        return Arrays.stream(EntryKind.values())
                .filter(kind -> kind.isChange() == changes)
                .collect(Collectors.toUnmodifiableSet());
    }
}
