package io.liverecord.internal.server;

import io.liverecord.internal.cable.Wire;
import jakarta.websocket.CloseReason;
import jakarta.websocket.CloseReason.CloseCodes;
import jakarta.websocket.Session;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A WebSocket as a connection's transport, by the standard API. A subclass has what one server needs besides. */
public class SocketWire implements Wire {
    private static final int FRAGMENT_SIZE = 64 * 1024;

    protected final Session session;
    private @Nullable Thread streamer;
    private volatile boolean closedByServer;

    public SocketWire(Session session) {
        this.session = session;
    }

    @Override
    public void write(String frame, Outcome outcome) {
        session.getAsyncRemote().sendText(frame, result -> {
            if (result.isOK()) {
                outcome.written();
            } else {
                outcome.failed();
            }
        });
    }

    /** As fragments, which only the blocking API can send. */
    @Override
    public void writeLarge(List<String> parts, Outcome outcome) {
        setStreamer(Thread.currentThread());
        try {
            for (int i = 0; i < parts.size(); i++) {
                String part = parts.get(i);
                for (int from = 0; from < part.length(); ) {
                    int to = Math.min(from + FRAGMENT_SIZE, part.length());
                    to += to < part.length() && Character.isLowSurrogate(part.charAt(to)) ? 1 : 0;
                    sendFragment(part.substring(from, to), i == parts.size() - 1 && to == part.length());
                    from = to;
                }
            }
        } finally {
            setStreamer(null);
        }
        outcome.written();
    }

    @Override
    public final void close(boolean orderly) {
        interruptStreamer();
        if (closedByServer) {
            return;
        }
        try {
            if (session.isOpen()) {
                session.close(new CloseReason(orderly ? CloseCodes.NORMAL_CLOSURE : CloseCodes.GOING_AWAY, ""));
            }
        } catch (IOException gone) {
            throw new UncheckedIOException(gone);
        } finally {
            if (!orderly) {
                cutOff();
            }
        }
    }

    /** The server is closing the socket, and may still have to answer the client's close frame. */
    public final void closing() {
        closedByServer = true;
    }

    protected void sendFragment(String fragment, boolean last) {
        try {
            session.getBasicRemote().sendText(fragment, last);
        } catch (IOException gone) {
            throw new UncheckedIOException(gone);
        }
        // Payara returns from an interrupted send as if it had succeeded.
        if (Thread.currentThread().isInterrupted()) {
            throw new IllegalStateException("The socket was closed in the middle of a frame");
        }
    }

    /** Ends the TCP connection, for a server that would keep it until the client has read the close frame. */
    protected void cutOff() {}

    private synchronized void setStreamer(@Nullable Thread thread) {
        streamer = thread;
    }

    private synchronized void interruptStreamer() {
        if (streamer != null) {
            streamer.interrupt();
        }
    }
}
