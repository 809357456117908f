package io.liverecord.internal.cable;

import io.liverecord.internal.viewer.Caller;
import org.jspecify.annotations.Nullable;

/**
 * Who opens a connection, and what can end their right to it. Times are milliseconds since the epoch.
 *
 * @param since when the request that copied the roles began; a revocation from then on applies to it
 * @param expires when the bearer token runs out, or {@link #NEVER}
 * @param sessionId a digest that stands for the HTTP session of the handshake
 * @param signedInBySession whether the viewer is signed out when that session ends
 */
public record Admission(
        Caller viewer, long since, long expires, @Nullable String sessionId, boolean signedInBySession) {
    public static final long NEVER = Long.MAX_VALUE;

    public Admission as(Caller other) {
        return new Admission(other, since, expires, sessionId, signedInBySession);
    }

    /** A viewer who loses nothing with the session is asked to come back. */
    Goodbye atSessionEnd() {
        return signedInBySession ? Goodbye.SESSION_ENDED : Goodbye.REAUTHORIZE;
    }
}
