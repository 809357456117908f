package io.liverecord.internal.dispatch;

import java.time.Duration;

/**
 * How long the dispatcher rests after a round. The rest comes after delivery, so a change on a quiet node never waits;
 * on a busy one, rounds grow rather than multiply, and a frame or a query serves many changes.
 */
final class Pace {
    private static final long LONGEST_NANOS = Duration.ofMillis(100).toNanos();
    private static final long UNHEARD_NANOS = Duration.ofMillis(50).toNanos();
    /** About twice what a server spends on a frame. */
    private static final long NANOS_PER_RECEIVER = 80_000;

    long restAfter(long roundNanos, int receivers, int sessions) {
        return sessions == 0 ? UNHEARD_NANOS : Math.min(LONGEST_NANOS, roundNanos + receivers * NANOS_PER_RECEIVER);
    }
}
