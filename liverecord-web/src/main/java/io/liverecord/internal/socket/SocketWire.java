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

/** A WebSocket as a connection's transport. */
final class SocketWire implements Wire {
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

    SocketWire(Session session) {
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
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        try {
            thread.setContextClassLoader(tyrus ? NO_RESOURCES : usual);
            session.getAsyncRemote().sendText(frame, handler);
        } finally {
            thread.setContextClassLoader(usual);
        }
    }

    @Override
    public void close(boolean orderly) {
        try {
            if (session.isOpen()) {
                session.close(new CloseReason(orderly ? CloseCodes.NORMAL_CLOSURE : CloseCodes.GOING_AWAY, ""));
            }
        } catch (IOException gone) {
            throw new UncheckedIOException(gone);
        }
    }
}
