package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;

/** The {@code subscribe} and {@code autoload} subscriptions that have one filter. */
final class MatchGroup extends FilterGroup {
    final Set<MatchSubscription> subscriptions = new LinkedHashSet<>();

    MatchGroup(Filter filter) {
        super(filter, true);
    }

    @Override
    void update(Row row, ChangedRows changed, SnapshotView view) {
        boolean mayMatch = view.mayMatch(filter, row);
        relink(row, mayMatch, view);
        if (mayMatch) {
            ChangeCause cause = changed.causeOf(row);
            for (MatchSubscription subscription : subscriptions) {
                subscription.offer(row, cause, view);
            }
        }
    }

    @Override
    Stream<Session> sessions() {
        return subscriptions.stream().map(subscription -> subscription.session);
    }
}
