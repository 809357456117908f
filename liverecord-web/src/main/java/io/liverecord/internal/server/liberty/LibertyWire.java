package io.liverecord.internal.server.liberty;

import io.liverecord.internal.server.SocketWire;
import jakarta.websocket.Session;
import java.util.List;

/** Open Liberty lets go of a closed socket by itself, after 30 s of silence. */
final class LibertyWire extends SocketWire {
    LibertyWire(Session session) {
        super(session);
    }

    /** Liberty can cancel only an asynchronous write; behind a blocking one its close() may never return. */
    @Override
    public void writeLarge(List<String> parts, Outcome outcome) {
        write(String.join("", parts), outcome);
    }
}
