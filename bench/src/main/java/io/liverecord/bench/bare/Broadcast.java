package io.liverecord.bench.bare;

import io.liverecord.bench.app.Push;
import io.liverecord.sample.shop.Book;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.websocket.Session;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Set;

/** Sends each change from the writer's thread, with no log and no policy. */
@ApplicationScoped
public class Broadcast implements Push {
    /** The cure for Payara's class path scan on every send, which the library uses too. */
    private static final ClassLoader NO_RESOURCES = new ClassLoader(Broadcast.class.getClassLoader()) {
        @Override
        public Enumeration<URL> getResources(String name) {
            return Collections.emptyEnumeration();
        }
    };

    @Override
    public void committed(Book book) {
        String frame = "{\"id\":" + book.getId() + ",\"stock\":" + book.getStock() + ",\"updated_at\":\""
                + book.getUpdatedAt() + "\"}";
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        thread.setContextClassLoader(NO_RESOURCES);
        try {
            send(BareSocket.listeningTo("all"), frame);
            send(BareSocket.listeningTo(String.valueOf(book.getAuthor())), frame);
        } finally {
            thread.setContextClassLoader(usual);
        }
    }

    private static void send(Set<Session> sessions, String frame) {
        for (Session session : sessions) {
            try {
                synchronized (session) {
                    session.getBasicRemote().sendText(frame);
                }
            } catch (IOException | IllegalStateException closed) {
                // Its close handler removes it.
            }
        }
    }
}
