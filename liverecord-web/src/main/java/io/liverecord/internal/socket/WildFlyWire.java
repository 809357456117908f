package io.liverecord.internal.socket;

import jakarta.websocket.Session;

final class WildFlyWire extends SocketWire {
    WildFlyWire(Session session) {
        super(session);
    }

    @Override
    void cutOff() {
        try {
            session.getClass().getMethod("forceClose").invoke(session);
        } catch (ReflectiveOperationException otherVersion) {
            throw new IllegalStateException(otherVersion);
        }
    }
}
