package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Equality;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The subscriptions that share a filter, which is evaluated once for all of them. */
abstract sealed class FilterGroup permits MatchGroup, QueryGroup {
    final Filter filter;
    /** What {@link FilterIndex} finds it by. With none, it is shown every change of its model. */
    final @Nullable Equality equality;

    final RelatedRows related = new RelatedRows();

    FilterGroup(Filter filter, boolean isIndexed) {
        this.filter = filter;
        this.equality = isIndexed ? filter.equality() : null;
    }

    /** Looks at a row again, which the view has prepared for the filter. Repeating this is harmless. */
    abstract void update(Row row, ChangedRows changed, SnapshotView view);

    abstract Stream<Session> sessions();

    final boolean hasPaths() {
        return !filter.paths().isEmpty();
    }

    /** Remembers the rows on the filter's paths from this one, so that a change to any of them finds it. */
    final void relink(Row row, boolean mayMatch, SnapshotView view) {
        if (hasPaths()) {
            related.relink(row.key(), mayMatch ? view.related(filter, row) : Set.of());
        }
    }
}
