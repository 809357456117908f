package io.liverecord.internal.cable;

import io.liverecord.internal.Refusal;
import org.jspecify.annotations.Nullable;

/** Why the server ends a connection, and whether the client should come back. */
public record Goodbye(
        String reason, boolean reconnect, @Nullable String message) {
    public static final Goodbye RESTART = new Goodbye("server_restart", true, null);
    public static final Goodbye REAUTHORIZE = new Goodbye("remote", true, null);
    public static final Goodbye DISCONNECT = new Goodbye("remote", false, null);
    public static final Goodbye SESSION_ENDED = unauthorized("The HTTP session has ended. Sign in again.");
    public static final Goodbye TOKEN_EXPIRED = new Goodbye("token_expired", true, null);

    public static Goodbye unauthorized(String message) {
        return new Goodbye("unauthorized", false, message);
    }

    /** For input after which the connection cannot go on. */
    public static Goodbye of(Refusal refusal) {
        String reason = refusal.code() == Refusal.Code.LIMIT_EXCEEDED ? "limit_exceeded" : "invalid_request";
        return new Goodbye(reason, false, refusal.getMessage());
    }

    public String frame() {
        return Frames.disconnect(reason, reconnect, message);
    }
}
