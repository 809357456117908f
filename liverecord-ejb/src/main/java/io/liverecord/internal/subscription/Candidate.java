package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.model.Key;
import org.jspecify.annotations.Nullable;

/** A row that may match a query group's filter, whoever looks. */
final class Candidate {
    enum Place {
        /** Among the group's first rows, at the right index. */
        SORTED,
        /** It changed in this round, and its place is yet to be found. */
        MOVING,
        /** Somewhere after the group's first rows. */
        BEYOND
    }

    final Key key;
    /** Its bit in each audience's {@link VisibleRows}. */
    final int slot;

    Place place = Place.BEYOND;
    /** Null for a row that was only counted. */
    @Nullable
    Ranked rank;
    /** Whether a policy has given any audience a verdict on it. */
    boolean wasJudged;

    Candidate(Key key, int slot) {
        this.key = key;
        this.slot = slot;
    }
}
