package io.liverecord.internal.load;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Window;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges the next page of rows that may match, in the order of their ids, and stages them unless a window will choose. */
record ScanStep(LoadResult found, @Nullable Key after) implements LoadStep {
    private record Question(
            Selection selection, boolean ranks, @Nullable Key after) {}

    /** @param last null on the last page */
    private record Candidates(
            List<Row> rows,
            List<Ranked> ranks,
            Map<Key, Set<Key>> related,
            @Nullable Key last) {}

    @Override
    public Object topic() {
        return new Question(found.selection(), isQuery(), after);
    }

    @Override
    public @Nullable LoadStep run(LoadAttempt attempt, LoadTurn turn) {
        Candidates page = turn.shared(topic(), Candidates.class, () -> read(turn.view));
        BitSet members = new BitSet();
        for (int i = 0; i < page.rows.size(); i++) {
            members.set(i, found.selection().stillAdmits(page.rows.get(i), attempt.audience, turn.view));
        }
        found.related().add(page.related);
        found.census().add(page.ranks, members);
        attempt.checkSize(found.census().size());
        if (found.opening().request().window().equals(Window.ALL)) {
            attempt.deliver(found, members.stream().mapToObj(page.rows::get).toList(), turn.view);
        }
        if (page.last != null) {
            return new ScanStep(found, page.last);
        }
        return isQuery() ? OrderStep.of(found, attempt) : null;
    }

    private boolean isQuery() {
        return found.opening().request().kind() == Request.Kind.QUERY;
    }

    private Candidates read(SnapshotView view) {
        Filter filter = found.selection().filter();
        Rows.Page page = view.rows().page(filter, after);
        view.prepare(filter, page.rows());
        List<Row> rows = page.rows().stream()
                .filter(row -> view.mayMatch(filter, row))
                .toList();
        Map<Key, Set<Key>> related = new HashMap<>();
        if (!filter.paths().isEmpty()) {
            rows.forEach(row -> related.put(row.key(), view.related(filter, row)));
        }
        List<Ranked> ranks = isQuery()
                ? rows.stream()
                        .map(row -> found.selection().sort().rank(row.key(), row.entity()))
                        .toList()
                : List.of();
        Key last =
                page.isLast() ? null : page.rows().get(page.rows().size() - 1).key();
        return new Candidates(rows, ranks, related, last);
    }
}
