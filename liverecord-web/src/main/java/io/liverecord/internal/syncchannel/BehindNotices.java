package io.liverecord.internal.syncchannel;

import io.liverecord.internal.cable.CableConnection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells the clients that understand it when this node has fallen behind, and when it has caught up. Thread-safe. */
public final class BehindNotices {
    private final Set<CableConnection> listeners = new HashSet<>();
    private boolean isBehind;

    public synchronized void set(boolean behind) {
        if (behind != isBehind) {
            isBehind = behind;
            // A full queue ends its connection, which may leave meanwhile.
            List.copyOf(listeners).forEach(this::tell);
        }
    }

    synchronized void join(CableConnection connection) {
        if (listeners.add(connection) && isBehind) {
            tell(connection);
        }
    }

    synchronized void leave(CableConnection connection) {
        listeners.remove(connection);
    }

    private void tell(CableConnection connection) {
        connection.sendItems(SyncSubscription.IDENTIFIER, List.of("[\"behind\"," + isBehind + "]"));
    }
}
