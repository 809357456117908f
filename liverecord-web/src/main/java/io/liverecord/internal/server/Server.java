package io.liverecord.internal.server;

import io.liverecord.internal.cable.Goodbye;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpointConfig;
import java.security.Principal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What an application server needs beyond Jakarta WebSocket. The defaults are the standard API. */
public interface Server {
    /** Makes the endpoint's configuration, given the way from a socket to the principal of its handshake. */
    interface Endpoints {
        ServerEndpointConfig config(Function<Session, Principal> handshake);
    }

    /** @param setting where an operator raises it */
    record BodyLimit(long bytes, String setting) {}

    String name();

    /** Called once, at deployment. An adapter also tries its reflection here. */
    default void register(ServletContext context, ServerContainer sockets, String path, Endpoints endpoints)
            throws DeploymentException {
        sockets.addEndpoint(endpoints.config(Session::getUserPrincipal));
    }

    /** Whether this class makes the upgrade in a filter that comes before our last one. */
    default boolean upgradesIn(Class<?> caller) {
        return false;
    }

    /** Called with the request of a handshake. The result makes the wire once the socket is open. */
    default Function<Session, SocketWire> prepareWire(ServletRequest handshake) {
        return SocketWire::new;
    }

    /** The largest body that the server lets a request like this one have, if it has such a limit. */
    default @Nullable BodyLimit bodyLimit(ServletRequest request) {
        return null;
    }

    /** Why one more socket may not open beside so many, or null if it may. */
    default @Nullable Goodbye refusal(long openSockets) {
        return null;
    }
}
