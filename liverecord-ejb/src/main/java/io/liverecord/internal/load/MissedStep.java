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

/** Finds in the log what a {@code subscribe} or {@code autoload} without {@code reload} has missed since its cursor. If the log cannot say, it loads all its matches. */
record MissedStep(LoadResult result, Cursor since, long afterId, Set<Key> seen) implements LoadStep {
    private record Question(Model model, Request.Kind kind, Cursor since, long afterId) {}

    /** @param lastId 0 on the last page */
    private record Missed(boolean isUnknown, List<Row> rows, long lastId) {
        static final Missed UNKNOWN = new Missed(true, List.of(), 0);
    }

    MissedStep(LoadResult result, Cursor since) {
        this(result, since, 0, new HashSet<>());
    }

    @Override
    public Object topic() {
        Request request = result.opening().request();
        return new Question(request.model(), request.kind(), since, afterId);
    }

    @Override
    public List<LoadStep> run(LoadProgress progress, SharedSnapshot snapshot) {
        Missed missed = snapshot.shared(topic(), Missed.class, () -> read(progress, snapshot.view));
        if (missed.isUnknown) {
            result.keys().clear();
            return ScanSteps.next(result, progress);
        }
        snapshot.view.prepare(result.selection().filter(), missed.rows);
        List<Row> matches = missed.rows.stream()
                .filter(row -> result.selection().admits(row, progress.audience, snapshot.view) && seen.add(row.key()))
                .toList();
        progress.deliver(result, matches, snapshot.view);
        return missed.lastId == 0 ? List.of() : List.of(new MissedStep(result, since, missed.lastId, seen));
    }

    private Missed read(LoadProgress progress, SnapshotView view) {
        Snapshot log = view.snapshot();
        if (!log.head().epoch().equals(since.epoch()) || !log.reaches(since.position())) {
            return Missed.UNKNOWN;
        }
        Request request = result.opening().request();
        Model model = request.model();
        Set<EntryKind> kinds = request.kind() == Request.Kind.SUBSCRIBE
                ? EnumSet.of(EntryKind.CREATE)
                : EnumSet.of(EntryKind.CREATE, EntryKind.UPDATE, EntryKind.MODEL);
        int size = progress.context.views().pageSize(model);
        List<LogEntry> entries =
                log.entriesAfter(since.position(), kinds, model.root().entityName(), afterId, size);
        List<LogEntry> own = entries.stream()
                .filter(entry -> progress.context.mayConcern(entry.note()))
                .toList();
        List<Key> keys = own.stream()
                .map(entry -> LoggedKeys.of(model, entry.note()))
                .filter(Objects::nonNull)
                .toList();
        if (keys.size() < own.size()) {
            return Missed.UNKNOWN;
        }
        view.rows().load(keys);
        List<Row> rows = keys.stream().distinct().map(view.rows()::get).toList();
        return new Missed(
                false, rows, entries.size() < size ? 0 : entries.get(size - 1).id());
    }
}
