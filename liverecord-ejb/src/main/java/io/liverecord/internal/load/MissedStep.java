package io.liverecord.internal.load;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Request;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds in the log what a feed that never loaded has missed since its cursor. If the log cannot say, the feed reloads. */
record MissedStep(LoadResult found, Cursor since, long afterId, Set<Key> seen) implements LoadStep {
    private record Question(Model model, Request.Kind kind, Cursor since, long afterId) {}

    /** @param lastId 0 on the last page */
    private record Missed(boolean isUnknown, List<Row> rows, long lastId) {
        static final Missed UNKNOWN = new Missed(true, List.of(), 0);
    }

    MissedStep(LoadResult found, Cursor since) {
        this(found, since, 0, new HashSet<>());
    }

    @Override
    public Object topic() {
        Request request = found.opening().request();
        return new Question(request.model(), request.kind(), since, afterId);
    }

    @Override
    public @Nullable LoadStep run(LoadAttempt attempt, LoadTurn turn) {
        Missed missed = turn.shared(topic(), Missed.class, () -> read(attempt, turn.view));
        if (missed.isUnknown) {
            found.keys().clear();
            return new ScanStep(found, null);
        }
        turn.view.prepare(found.selection().filter(), missed.rows);
        List<Row> matches = missed.rows.stream()
                .filter(row -> found.selection().admits(row, attempt.audience, turn.view) && seen.add(row.key()))
                .toList();
        attempt.deliver(found, matches, turn.view);
        return missed.lastId == 0 ? null : new MissedStep(found, since, missed.lastId, seen);
    }

    private Missed read(LoadAttempt attempt, SnapshotView view) {
        Snapshot log = view.snapshot();
        if (!log.head().epoch().equals(since.epoch()) || !log.reaches(since.position())) {
            return Missed.UNKNOWN;
        }
        Request request = found.opening().request();
        Model model = request.model();
        Set<EntryKind> kinds = request.kind() == Request.Kind.SUBSCRIBE
                ? EnumSet.of(EntryKind.CREATE)
                : EnumSet.of(EntryKind.CREATE, EntryKind.UPDATE, EntryKind.MODEL);
        int size = attempt.pageSize(model);
        List<LogEntry> entries =
                log.entriesAfter(since.position(), kinds, model.root().entityName(), afterId, size);
        List<Key> keys = entries.stream()
                .map(entry -> LoggedKeys.of(model, entry.note()))
                .filter(Objects::nonNull)
                .toList();
        if (keys.size() < entries.size()) {
            return Missed.UNKNOWN;
        }
        view.rows().load(keys);
        List<Row> rows = keys.stream().distinct().map(view.rows()::get).toList();
        return new Missed(
                false, rows, entries.size() < size ? 0 : entries.get(size - 1).id());
    }
}
