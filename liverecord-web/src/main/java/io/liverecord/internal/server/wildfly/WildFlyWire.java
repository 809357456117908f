package io.liverecord.internal.server.wildfly;

import io.liverecord.internal.cable.Time;
import io.liverecord.internal.server.SocketWire;
import jakarta.websocket.Session;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;

/**
 * WildFly closes a connection from which it has read nothing for 90 s, and an Action Cable client has nothing to say.
 * But every client answers a ping of the WebSocket protocol by itself.
 */
final class WildFlyWire extends SocketWire {
    private static final long PING_MILLIS = 30_000;

    private final Time time;
    private long pingedAt;

    WildFlyWire(Session session, Time time) {
        super(session);
        this.time = time;
        this.pingedAt = time.steadyMillis();
    }

    @Override
    public void write(String frame, Outcome outcome) {
        long now = time.steadyMillis();
        if (now - pingedAt >= PING_MILLIS) {
            pingedAt = now;
            try {
                session.getAsyncRemote().sendPing(ByteBuffer.allocate(0));
            } catch (IOException gone) {
                throw new UncheckedIOException(gone);
            }
        }
        super.write(frame, outcome);
    }

    @Override
    protected void cutOff() {
        try {
            session.getClass().getMethod("forceClose").invoke(session);
        } catch (ReflectiveOperationException otherVersion) {
            throw new IllegalStateException(otherVersion);
        }
    }
}
