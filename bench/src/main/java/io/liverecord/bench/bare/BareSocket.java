package io.liverecord.bench.bare;

import jakarta.websocket.OnClose;
import jakarta.websocket.OnError;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.PathParam;
import jakarta.websocket.server.ServerEndpoint;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The topic is "all" or an author. */
@ServerEndpoint("/bare/{topic}")
public class BareSocket {
    private static final Map<String, Set<Session>> BY_TOPIC = new ConcurrentHashMap<>();

    static Set<Session> listeningTo(String topic) {
        return BY_TOPIC.getOrDefault(topic, Set.of());
    }

    @OnOpen
    public void open(Session session, @PathParam("topic") String topic) {
        BY_TOPIC.computeIfAbsent(topic, none -> ConcurrentHashMap.newKeySet()).add(session);
        session.getAsyncRemote().sendText("ready", result -> {});
    }

    @OnClose
    public void close(Session session, @PathParam("topic") String topic) {
        BY_TOPIC.computeIfPresent(
                topic, (same, sessions) -> sessions.remove(session) && sessions.isEmpty() ? null : sessions);
    }

    /** The driver cuts its sockets, which is not worth a log line each. */
    @OnError
    public void fail(Throwable cut) {}
}
