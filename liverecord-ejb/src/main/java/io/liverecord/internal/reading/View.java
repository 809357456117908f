package io.liverecord.internal.reading;

import io.liverecord.internal.sync.Op;

/**
 * A record encoded for everyone who sees the same attributes of it.
 *
 * @param patch turns the version stamped {@code base} into this one
 */
public record View(Op.Show put, long base, Op.Show patch) {
    View(Op.Show put) {
        this(put, put.stamp(), put);
    }

    public long stamp() {
        return put.stamp();
    }

    /** The shortest way here for a client that has the version with this stamp. */
    public Op.Show from(long held) {
        return held == base ? patch : put;
    }
}
