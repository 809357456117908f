package io.liverecord.internal.server.liberty;

import io.liverecord.internal.server.Server;
import io.liverecord.internal.server.SocketWire;
import jakarta.servlet.ServletRequest;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import java.util.function.Function;

/** Open Liberty. */
public final class LibertyServer implements Server {
    public static boolean provides(ServerContainer sockets) {
        String type = sockets.getClass().getName();
        return type.startsWith("com.ibm.ws.") || type.startsWith("io.openliberty.");
    }

    @Override
    public String name() {
        return "Open Liberty";
    }

    @Override
    public Function<Session, SocketWire> prepareWire(ServletRequest handshake) {
        return LibertyWire::new;
    }
}
