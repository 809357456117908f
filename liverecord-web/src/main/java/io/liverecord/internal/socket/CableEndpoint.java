package io.liverecord.internal.socket;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.Cable;
import io.liverecord.internal.cable.Connection;
import io.liverecord.internal.cable.Goodbye;
import io.liverecord.internal.server.Server;
import io.liverecord.internal.server.SocketWire;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.Session;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.security.Principal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Joins one WebSocket to its {@link Connection}. */
public final class CableEndpoint extends Endpoint {
    private static final System.Logger LOG = System.getLogger(CableEndpoint.class.getName());

    private final Server server;
    private final Cable cable;
    private final int messageSize;
    private final Function<Session, Principal> handshakes;
    private volatile @Nullable SocketWire wire;
    private volatile @Nullable Connection connection;

    CableEndpoint(Server server, Cable cable, int messageSize, Function<Session, Principal> handshakes) {
        this.handshakes = handshakes;
        this.server = server;
        this.cable = cable;
        this.messageSize = messageSize;
    }

    /** What the server itself may buffer: more than the limit, so that a near miss is told which setting it broke. */
    private static int bufferSize(int messageSize) {
        return (int) Math.min(Integer.MAX_VALUE, 2L * messageSize + 64 * 1024);
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        if (!(handshakes.apply(session) instanceof Handshake handshake)) {
            LOG.log(Level.ERROR, "A socket opened without passing LiveRecord's handshake filter, and is closed");
            new SocketWire(session).close(false);
            return;
        }
        SocketWire wire = handshake.wire().apply(session);
        this.wire = wire;
        session.setMaxTextMessageBufferSize(bufferSize(messageSize));
        session.setMaxBinaryMessageBufferSize(bufferSize(messageSize));
        Goodbye refusal = handshake.refusal();
        if (refusal == null) {
            refusal = server.refusal(cable.counters().connections());
        }
        Connection opened = refusal == null
                ? cable.open(handshake.admission(), wire)
                : cable.turnAway(handshake.admission(), wire, refusal);
        connection = opened;
        try {
            session.addMessageHandler(String.class, new TextParts(opened));
            session.addMessageHandler(ByteBuffer.class, new BinaryParts(opened));
        } catch (IllegalStateException closedAlready) {
            opened.lost();
        }
    }

    @Override
    public void onClose(Session session, CloseReason reason) {
        SocketWire opened = wire;
        if (opened != null) {
            opened.closing();
        }
        lost();
    }

    @Override
    public void onError(Session session, Throwable failure) {
        LOG.log(Level.DEBUG, "A socket failed", failure);
        lost();
    }

    private void lost() {
        Connection opened = connection;
        if (opened != null) {
            opened.lost();
        }
    }

    /** Takes a message in parts, so that one without an end is refused at the limit. */
    private static final class TextParts implements MessageHandler.Partial<String> {
        private final Connection connection;
        private @Nullable StringBuilder start;

        TextParts(Connection connection) {
            this.connection = connection;
        }

        @Override
        public synchronized void onMessage(String part, boolean last) {
            StringBuilder earlier = start;
            start = null;
            if (!connection.admits((earlier == null ? 0L : earlier.length()) + part.length())) {
                return;
            }
            if (last) {
                connection.receive(earlier == null ? part : earlier.append(part).toString());
            } else {
                start = earlier == null ? new StringBuilder(part) : earlier.append(part);
            }
        }
    }

    private record BinaryParts(Connection connection) implements MessageHandler.Partial<ByteBuffer> {
        @Override
        public void onMessage(ByteBuffer part, boolean last) {
            connection.refuse(Refusal.badRequest("A frame must be text, not binary."));
        }
    }
}
