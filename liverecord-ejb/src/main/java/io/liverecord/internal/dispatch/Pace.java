package io.liverecord.internal.dispatch;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;

/**
 * How long the dispatcher rests after a round. The rest comes after delivery, so a change on a quiet node never waits;
 * on a busy one, rounds grow rather than multiply, and a frame or a query serves many changes.
 */
final class Pace {
    /** On a saturated node a change waits about four times this. Halving it costs a third of the changes delivered. */
    private static final long LONGEST_NANOS = Duration.ofMillis(40).toNanos();

    /** Other nodes' clients may be waiting for this node to number its commits. */
    private static final long UNHEARD_NANOS = Duration.ofMillis(50).toNanos();

    /** About twice what a server spends on a frame. */
    private static final long NANOS_PER_RECEIVER = 80_000;
    /** A busy dispatcher aims at a twenty-fifth of a core for reading, and leaves the rest to the writers. */
    private static final int MOST_RESTS_PER_ROUND = 24;

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private long lastWorkNanos;

    /**
     * The clock for a round: this thread's CPU time, if the JVM keeps it. A round that only waited, for a core, a
     * collection or the database, has taken nothing from the writers, and a rest would add to the delay.
     */
    static long workNanos() {
        long cpu = THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
        return cpu < 0 ? System.nanoTime() : cpu;
    }

    /** Work counts once it repeats: a round that took in or let go of a large load has delayed changes enough. */
    long restAfter(long workNanos, Engine.Outcome round, int sessions) {
        long usualNanos = Math.min(workNanos, lastWorkNanos);
        lastWorkNanos = workNanos;
        if (sessions == 0) {
            return UNHEARD_NANOS;
        }
        long forReading = usualNanos * Math.min(round.changes(), MOST_RESTS_PER_ROUND);
        return Math.min(LONGEST_NANOS, forReading + round.receivers() * NANOS_PER_RECEIVER);
    }
}
