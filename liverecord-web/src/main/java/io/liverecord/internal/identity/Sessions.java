package io.liverecord.internal.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.cable.Cable;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionIdListener;
import jakarta.servlet.http.HttpSessionListener;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** Ends the connections of an HTTP session that was invalidated or timed out. */
public final class Sessions implements HttpSessionListener, HttpSessionIdListener {
    private final Cable cable;
    private final SessionTimeouts timeouts;

    public Sessions(Cable cable, SessionTimeouts timeouts) {
        this.cable = cable;
        this.timeouts = timeouts;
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
        String id = digest(event.getSession().getId());
        timeouts.forget(id);
        cable.endSession(id);
    }

    @Override
    public void sessionIdChanged(HttpSessionEvent event, String oldId) {
        String from = digest(oldId);
        String to = digest(event.getSession().getId());
        timeouts.rename(from, to);
        cable.renameSession(from, to);
    }
}
