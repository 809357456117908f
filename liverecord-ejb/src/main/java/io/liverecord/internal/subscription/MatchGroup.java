package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.LinkedHashSet;
import java.util.Set;

/** The feeds that have one filter. */
final class MatchGroup extends FilterGroup {
    final Set<MatchSubscription> feeds = new LinkedHashSet<>();

    MatchGroup(Filter filter) {
        super(filter);
    }

    @Override
    void update(Row row, boolean mayMatch, ChangedRows changed, SnapshotView view) {
        if (mayMatch) {
            ChangeCause cause = changed.causeOf(row);
            for (MatchSubscription feed : feeds) {
                feed.offer(row, cause, view);
            }
        }
    }
}
