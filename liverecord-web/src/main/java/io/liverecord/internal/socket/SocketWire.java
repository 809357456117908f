package io.liverecord.internal.socket;

import io.liverecord.internal.cable.Wire;
import jakarta.websocket.CloseReason;
import jakarta.websocket.CloseReason.CloseCodes;
import jakarta.websocket.SendHandler;
import jakarta.websocket.Session;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A WebSocket as a connection's transport. */
final class SocketWire implements Wire {
    private static final int FRAGMENT_SIZE = 64 * 1024;

    /**
     * Payara 6 schedules a managed task on every send, which searches the thread's class loader for services. With
     * nothing to search, a frame costs a quarter of the CPU.
     */
    private static final ClassLoader NO_RESOURCES = new ClassLoader(SocketWire.class.getClassLoader()) {
        @Override
        public Enumeration<URL> getResources(String name) {
            return Collections.emptyEnumeration();
        }
    };

    private final Session session;
    private final boolean tyrus;
    private final @Nullable PayaraConnection payara;
    private @Nullable Thread streamer;
    private volatile boolean closedByServer;

    SocketWire(Session session, @Nullable PayaraConnection payara) {
        this.payara = payara;
        this.session = session;
        this.tyrus = session.getClass().getName().startsWith("org.glassfish.tyrus.");
    }

    @Override
    public void write(String frame, Outcome outcome) {
        SendHandler handler = result -> {
            if (result.isOK()) {
                outcome.written();
            } else {
                outcome.failed();
            }
        };
        cheaply(() -> session.getAsyncRemote().sendText(frame, handler));
    }

    /** As fragments, which only the blocking API can send. */
    @Override
    public void writeLarge(List<String> parts, Outcome outcome) {
        if (session.getClass().getName().startsWith("com.ibm.ws.")) {
            // Open Liberty can cancel only an asynchronous write; behind a blocking one its close() may never return.
            write(String.join("", parts), outcome);
            return;
        }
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
    public void close(boolean orderly) {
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
    void closing() {
        closedByServer = true;
    }

    private void sendFragment(String fragment, boolean last) {
        cheaply(() -> {
            try {
                session.getBasicRemote().sendText(fragment, last);
            } catch (IOException gone) {
                throw new UncheckedIOException(gone);
            }
        });
        // Payara returns from an interrupted send as if it had succeeded.
        if (Thread.currentThread().isInterrupted()) {
            throw new IllegalStateException("The socket was closed in the middle of a frame");
        }
    }

    private void cheaply(Runnable send) {
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        try {
            thread.setContextClassLoader(tyrus ? NO_RESOURCES : usual);
            send.run();
        } finally {
            thread.setContextClassLoader(usual);
        }
    }

    private synchronized void setStreamer(@Nullable Thread thread) {
        streamer = thread;
    }

    private synchronized void interruptStreamer() {
        if (streamer != null) {
            streamer.interrupt();
        }
    }

    /**
     * Payara and WildFly keep the TCP connection until the client has read the close frame, which may be never. Open
     * Liberty lets go after 30 s of silence.
     */
    private void cutOff() {
        if (payara != null) {
            payara.terminate();
        } else if (session.getClass().getName().startsWith("io.undertow.")) {
            try {
                session.getClass().getMethod("forceClose").invoke(session);
            } catch (ReflectiveOperationException otherVersion) {
                throw new IllegalStateException(otherVersion);
            }
        }
    }
}
