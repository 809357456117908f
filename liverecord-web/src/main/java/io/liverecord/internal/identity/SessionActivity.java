package io.liverecord.internal.identity;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;

/**
 * Lets a session time out although a page keeps polling. The server counts every poll as use, so a session that has
 * polled keeps the time of its last other request, where every node of a cluster can see it.
 */
public final class SessionActivity {
    private static final String ATTRIBUTE = "liverecord.lastActive";
    private static final long PRECISION_MILLIS = 1000;

    private SessionActivity() {}

    /** For a poll: ends its session if nothing else has used it for the time-out, and returns whether it did. */
    public static boolean endIfIdle(HttpServletRequest poll) {
        HttpSession session = poll.getSession(false);
        try {
            if (session == null || session.getMaxInactiveInterval() <= 0) {
                return false;
            }
            long now = System.currentTimeMillis();
            if (!(session.getAttribute(ATTRIBUTE) instanceof Long lastActive)) {
                session.setAttribute(ATTRIBUTE, now);
                return false;
            }
            if (now - lastActive <= session.getMaxInactiveInterval() * 1000L + PRECISION_MILLIS) {
                return false;
            }
            session.invalidate();
            return true;
        } catch (IllegalStateException endedMeanwhile) {
            return true;
        }
    }

    static void used(HttpSession session) {
        try {
            long now = System.currentTimeMillis();
            if (session.getAttribute(ATTRIBUTE) instanceof Long lastActive && now - lastActive >= PRECISION_MILLIS) {
                session.setAttribute(ATTRIBUTE, now);
            }
        } catch (IllegalStateException endedMeanwhile) {
            // Its listener has ended the connections.
        }
    }
}
