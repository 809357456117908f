package io.liverecord.internal.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.cable.Cable;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionIdListener;
import jakarta.servlet.http.HttpSessionListener;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Base64;

/** Ends the connections of an HTTP session that was invalidated or timed out. */
public final class Sessions implements HttpSessionListener, HttpSessionIdListener {
    private static final Duration GOODBYE_TIMEOUT = Duration.ofMillis(500);

    private final Cable cable;

    public Sessions(Cable cable) {
        this.cable = cable;
    }

    /** Stands for a session's id, which is a credential, in memory and in tickets. */
    static String digest(String sessionId) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(sessionId.getBytes(UTF_8));
            return Base64.getEncoder().encodeToString(hash);
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("Every Java runtime has SHA-256", impossible);
        }
    }

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        // WildFly's own listener runs next and closes the sockets without a reason, so the reason must leave first.
        cable.endSession(digest(event.getSession().getId())).await(GOODBYE_TIMEOUT);
    }

    @Override
    public void sessionIdChanged(HttpSessionEvent event, String oldId) {
        cable.renameSession(digest(oldId), digest(event.getSession().getId()));
    }
}
