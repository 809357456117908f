package io.liverecord.internal.reading;

import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.sync.Op;

/**
 * A record encoded for everyone who sees these attributes of it.
 *
 * @param patch turns the version stamped {@code base} into this one
 */
public record View(AttributeSet attributes, long stamp, Op.Show put, long base, Op.Show patch) {
    /** The shortest way here for a client that has the version with this stamp. */
    public Op.Show from(long held) {
        return held == base ? patch : put;
    }
}
