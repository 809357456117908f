package io.liverecord.internal.server.payara;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.Goodbye;
import org.jspecify.annotations.Nullable;

/** Payara keeps a request's buffers for each socket, so a small heap is full, and stalls, before any setting applies. */
final class PayaraHeap {
    private static final long RESERVED = 80L << 20;
    private static final long PER_SOCKET = 40L << 10;

    private PayaraHeap() {}

    /** Why one more socket may not open, or null if it may. */
    static @Nullable Goodbye refusal(long open, long maxHeap) {
        if (open < Math.max(maxHeap - RESERVED, maxHeap / 4) / PER_SOCKET) {
            return null;
        }
        return Goodbye.of(new Refusal(
                Refusal.Code.LIMIT_EXCEEDED,
                "This server's heap has no room for more than " + open + " sockets. Raise -Xmx, or add a node."));
    }
}
