package io.liverecord.internal.identity;

import io.liverecord.internal.cable.Time;
import jakarta.servlet.http.HttpSession;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Notices that a session with connections has timed out, from the requests that this node sees. Payara never reports
 * it while a socket is open, and Open Liberty only minutes later.
 */
public final class SessionTimeouts {
    private static final long MARGIN_MILLIS = 1000;

    private final Map<String, Long> deadlines = new ConcurrentHashMap<>();
    private final Time time;
    private final Consumer<String> onTimeout;
    private long checkedAt;

    /** @param onTimeout takes the digest of a session's id */
    public SessionTimeouts(Time time, Consumer<String> onTimeout) {
        this.time = time;
        this.onTimeout = onTimeout;
        this.checkedAt = time.steadyMillis();
    }

    /** For one thread. */
    public void tick() {
        long now = time.steadyMillis();
        if (now - checkedAt < MARGIN_MILLIS) {
            return;
        }
        checkedAt = now;
        deadlines.forEach((id, deadline) -> {
            if (deadline < now && deadlines.remove(id, deadline)) {
                onTimeout.accept(id);
            }
        });
    }

    void watch(String id, HttpSession session) {
        deadlines.put(id, deadline(session));
    }

    void renew(String id, HttpSession session) {
        deadlines.replace(id, deadline(session));
    }

    void rename(String from, String to) {
        Long deadline = deadlines.remove(from);
        if (deadline != null) {
            deadlines.put(to, deadline);
        }
    }

    void forget(String id) {
        deadlines.remove(id);
    }

    private long deadline(HttpSession session) {
        int seconds = session.getMaxInactiveInterval();
        return seconds <= 0 ? Long.MAX_VALUE : time.steadyMillis() + seconds * 1000L + MARGIN_MILLIS;
    }
}
