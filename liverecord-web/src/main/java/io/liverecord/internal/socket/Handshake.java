package io.liverecord.internal.socket;

import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.cable.Goodbye;
import io.liverecord.internal.server.SocketWire;
import jakarta.websocket.Session;
import java.security.Principal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the handshake found out. It reaches the endpoint as the socket's principal, the one object that every server
 * hands from a request to that request's socket alone; WildFly shares an endpoint's user properties.
 *
 * @param refusal what to tell a client that may not stay
 * @param wire makes the transport, once the socket is open
 */
record Handshake(Admission admission, @Nullable Goodbye refusal, Function<Session, SocketWire> wire)
        implements Principal {
    @Override
    public String getName() {
        return admission.viewer().toString();
    }
}
