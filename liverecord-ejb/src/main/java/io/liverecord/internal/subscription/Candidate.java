package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;

/** A row that may match a group's filter, whoever looks. */
final class Candidate {
    /** Its bit in each audience's members. */
    final int slot;

    Ranked rank;
    /** Whether it is in the ranking, at a place that is still right. */
    boolean placed;

    Candidate(int slot, Ranked rank) {
        this.slot = slot;
        this.rank = rank;
    }
}
