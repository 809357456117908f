package io.liverecord.internal.socket;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.Cable;
import io.liverecord.internal.cable.Connection;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpointConfig;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joins one WebSocket to its {@link Connection}. */
public final class CableEndpoint extends Endpoint {
    private static final System.Logger LOG = System.getLogger(CableEndpoint.class.getName());

    private final Cable cable;
    private final int messageSize;
    private volatile @Nullable Connection connection;

    private CableEndpoint(Cable cable, int messageSize) {
        this.cable = cable;
        this.messageSize = messageSize;
    }

    public static ServerEndpointConfig config(String path, Cable cable, Settings settings) {
        int messageSize = settings.number(Setting.MESSAGE_SIZE);
        return ServerEndpointConfig.Builder.create(CableEndpoint.class, path)
                .subprotocols(List.of("actioncable-v1-json"))
                .configurator(new ServerEndpointConfig.Configurator() {
                    @Override
                    public <T> T getEndpointInstance(Class<T> type) {
                        return type.cast(new CableEndpoint(cable, messageSize));
                    }

                    /** The filter has decided. */
                    @Override
                    public boolean checkOrigin(String origin) {
                        return true;
                    }
                })
                .build();
    }

    /** What the server itself may buffer: more than the limit, so that a near miss is told which setting it broke. */
    private static int bufferSize(int messageSize) {
        return (int) Math.min(Integer.MAX_VALUE, 2L * messageSize + 64 * 1024);
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        SocketWire wire = new SocketWire(session);
        if (!(session.getUserPrincipal() instanceof Handshake handshake)) {
            LOG.log(Level.ERROR, "A socket opened without passing LiveRecord's handshake filter, and is closed");
            wire.close(false);
            return;
        }
        session.setMaxTextMessageBufferSize(bufferSize(messageSize));
        session.setMaxBinaryMessageBufferSize(bufferSize(messageSize));
        Connection opened = handshake.refusal() == null
                ? cable.open(handshake.admission(), wire)
                : cable.turnAway(handshake.admission(), wire, handshake.refusal());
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
