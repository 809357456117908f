package io.liverecord.internal.cable;

import java.util.concurrent.atomic.LongAdder;

/** What the connections of this node hold and have done. */
public final class Counters {
    final LongAdder connections = new LongAdder();
    final LongAdder subscriptions = new LongAdder();
    final LongAdder queued = new LongAdder();
    final LongAdder frames = new LongAdder();
    final LongAdder drops = new LongAdder();
    final LongAdder refusals = new LongAdder();

    /** Sockets and polls that are open or closing. */
    public long connections() {
        return connections.sum();
    }

    /** Channel subscriptions that are open. */
    public long subscriptions() {
        return subscriptions.sum();
    }

    /** What waits to be sent, at one byte for each character. */
    public long queuedBytes() {
        return queued.sum();
    }

    /** Frames sent so far. */
    public long frames() {
        return frames.sum();
    }

    /** Connections dropped so far because they did not keep up. */
    public long drops() {
        return drops.sum();
    }

    /** Connections and commands refused so far. */
    public long refusals() {
        return refusals.sum();
    }
}
