package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.reading.Reading;
import io.liverecord.internal.reading.Row;
import java.util.LinkedHashSet;
import java.util.Set;

/** The feeds that have one filter. */
final class FeedGroup extends Group {
    final Set<Feed> feeds = new LinkedHashSet<>();

    FeedGroup(Filter filter) {
        super(filter);
    }

    @Override
    void update(Row row, boolean mayMatch, ChangedRows changed, Reading reading) {
        if (mayMatch) {
            Cause cause = changed.causeOf(row);
            for (Feed feed : feeds) {
                feed.offer(row, cause, reading);
            }
        }
    }
}
