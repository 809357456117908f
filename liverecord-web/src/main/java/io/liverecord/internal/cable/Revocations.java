package io.liverecord.internal.cable;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Recent reasons to end connections, kept for a handshake or a ticket that copied its roles before one of them and
 * arrives after it. Not thread-safe.
 */
final class Revocations {
    /** Longer than a ticket lives. */
    private static final long MEMORY_MILLIS = 60_000;

    private final Map<String, Long> reauthorized = new HashMap<>();
    private final Map<String, Long> disconnected = new HashMap<>();
    private final Map<String, Long> endedSessions = new HashMap<>();
    private long knownSince;

    Revocations(long now) {
        knownSince = now;
    }

    void viewer(String name, boolean reconnect, long now) {
        (reconnect ? reauthorized : disconnected).put(name, now);
    }

    void everyone(long now) {
        knownSince = now;
    }

    void session(String id, long now) {
        endedSessions.put(id, now);
    }

    @Nullable
    Goodbye against(Admission admission) {
        String name = admission.viewer().name();
        if (isSince(endedSessions, admission.sessionId(), admission)) {
            return admission.atSessionEnd();
        }
        if (isSince(disconnected, name, admission)) {
            return Goodbye.DISCONNECT;
        }
        boolean unknown = name != null && admission.since() < knownSince;
        return unknown || isSince(reauthorized, name, admission) ? Goodbye.REAUTHORIZE : null;
    }

    void forgetOld(long now) {
        // Also when the clock was set back, which would otherwise refuse everyone until it caught up.
        if (now - knownSince > 2 * MEMORY_MILLIS || now < knownSince) {
            knownSince = now - MEMORY_MILLIS;
            reauthorized.values().removeIf(at -> at < knownSince);
            disconnected.values().removeIf(at -> at < knownSince);
            endedSessions.values().removeIf(at -> at < knownSince);
        }
    }

    private static boolean isSince(Map<String, Long> times, @Nullable String key, Admission admission) {
        Long at = key == null ? null : times.get(key);
        return at != null && at >= admission.since();
    }
}
