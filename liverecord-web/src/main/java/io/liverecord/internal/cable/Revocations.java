package io.liverecord.internal.cable;

import io.liverecord.internal.viewer.Caller;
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

    /** When each name was last revoked, for each tenant or, under null, for all. */
    private final Map<String, Map<@Nullable String, Long>> reauthorized = new HashMap<>();

    private final Map<String, Map<@Nullable String, Long>> disconnected = new HashMap<>();
    private final Map<String, Long> endedSessions = new HashMap<>();
    private long knownSince;

    Revocations(long now) {
        knownSince = now;
    }

    /** Whether a revocation for this tenant, or with null for all, is meant for a viewer who has its name. */
    static boolean reaches(@Nullable String tenant, Caller viewer) {
        return tenant == null || viewer.tenant() == null || tenant.equals(viewer.tenant());
    }

    void viewer(String name, @Nullable String tenant, boolean reconnect, long now) {
        (reconnect ? reauthorized : disconnected)
                .computeIfAbsent(name, first -> new HashMap<>(2))
                .put(tenant, now);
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
        if (isRevoked(disconnected, admission)) {
            return Goodbye.DISCONNECT;
        }
        boolean unknown = name != null && admission.since() < knownSince;
        return unknown || isRevoked(reauthorized, admission) ? Goodbye.REAUTHORIZE : null;
    }

    void forgetOld(long now) {
        // Also when the clock was set back, which would otherwise refuse everyone until it caught up.
        if (now - knownSince > 2 * MEMORY_MILLIS || now < knownSince) {
            knownSince = now - MEMORY_MILLIS;
            reauthorized.values().removeIf(this::forgetOld);
            disconnected.values().removeIf(this::forgetOld);
            endedSessions.values().removeIf(at -> at < knownSince);
        }
    }

    /** @return whether nothing is left */
    private boolean forgetOld(Map<@Nullable String, Long> byTenant) {
        byTenant.values().removeIf(at -> at < knownSince);
        return byTenant.isEmpty();
    }

    private static boolean isRevoked(Map<String, Map<@Nullable String, Long>> byName, Admission admission) {
        Map<@Nullable String, Long> byTenant = byName.get(admission.viewer().name());
        return byTenant != null
                && byTenant.entrySet().stream()
                        .anyMatch(each ->
                                each.getValue() >= admission.since() && reaches(each.getKey(), admission.viewer()));
    }

    private static boolean isSince(Map<String, Long> times, @Nullable String key, Admission admission) {
        Long at = key == null ? null : times.get(key);
        return at != null && at >= admission.since();
    }
}
