package io.liverecord.internal.server.payara;

import io.liverecord.internal.cable.Goodbye;
import io.liverecord.internal.server.Server;
import io.liverecord.internal.server.SocketWire;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Payara, whose sockets are Tyrus's and whose connections are Grizzly's. */
public final class PayaraServer implements Server {
    private static final String TYRUS = "org.glassfish.tyrus.";

    public static boolean provides(ServerContainer sockets) {
        return sockets.getClass().getName().startsWith(TYRUS);
    }

    @Override
    public String name() {
        return "Payara";
    }

    @Override
    public void register(ServletContext context, ServerContainer sockets, String path, Endpoints endpoints)
            throws DeploymentException {
        TyrusTimer.spare(sockets);
        TyrusFrames.probe(sockets.getClass().getClassLoader());
        PayaraConnection.probe(context.getClass().getClassLoader());
        Server.super.register(context, sockets, path, endpoints);
    }

    @Override
    public boolean upgradesIn(Class<?> caller) {
        return caller.getName().startsWith(TYRUS);
    }

    @Override
    public Function<Session, SocketWire> prepareWire(ServletRequest handshake) {
        PayaraConnection connection = PayaraConnection.of(handshake);
        return session -> new PayaraWire(session, connection);
    }

    @Override
    public @Nullable Goodbye refusal(long openSockets) {
        return PayaraHeap.refusal(openSockets, Runtime.getRuntime().maxMemory());
    }
}
