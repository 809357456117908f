package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Equality;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The subscriptions that share a filter, which is evaluated once for all of them. */
abstract sealed class FilterGroup permits MatchGroup, QueryGroup {
    final Filter filter;
    final @Nullable Equality equality;
    final RelatedRows related = new RelatedRows();

    FilterGroup(Filter filter) {
        this.filter = filter;
        this.equality = filter.equality();
    }

    /** Looks at rows again. Repeating this is harmless. */
    final void update(List<Row> rows, ChangedRows changed, SnapshotView view) {
        view.prepare(filter, rows);
        rows.forEach(row -> update(row, changed, view));
        finishUpdate();
    }

    /** One step of that, for a row that the reading has prepared. */
    final void update(Row row, ChangedRows changed, SnapshotView view) {
        boolean mayMatch = view.mayMatch(filter, row);
        if (hasPaths()) {
            related.relink(row.key(), mayMatch ? view.related(filter, row) : Set.of());
        }
        update(row, mayMatch, changed, view);
    }

    final boolean hasPaths() {
        return !filter.paths().isEmpty();
    }

    final void relate(List<Map<Key, Set<Key>>> pages) {
        pages.forEach(page -> page.forEach(related::relink));
    }

    abstract void update(Row row, boolean mayMatch, ChangedRows changed, SnapshotView view);

    void finishUpdate() {}
}
