package io.liverecord.internal.cable;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.viewer.Caller;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The open connections by viewer and by HTTP session. One lock orders joining against revoking. */
final class Roster {
    private final Settings settings;
    private final Time time;
    private final Revocations revocations;
    private final Map<@Nullable String, Set<Connection>> byViewer = new HashMap<>();
    private final Map<@Nullable String, Set<Connection>> bySession = new HashMap<>();
    private final Map<Connection, String> sessionIds = new HashMap<>();
    private boolean closed;

    Roster(Settings settings, Time time) {
        this.settings = settings;
        this.time = time;
        this.revocations = new Revocations(time.epochMillis());
    }

    /** Returns why the connection may not join, or null once it has. */
    synchronized @Nullable Goodbye join(Connection connection) {
        Admission admission = connection.admission();
        if (closed) {
            return Goodbye.RESTART;
        }
        if (time.epochMillis() >= admission.expires()) {
            return Goodbye.TOKEN_EXPIRED;
        }
        Goodbye revoked = revocations.against(admission);
        if (revoked != null) {
            return revoked;
        }
        String name = admission.viewer().name();
        int open = countOpen(admission.viewer());
        if (open >= settings.number(name == null ? Setting.ANONYMOUS_SOCKETS : Setting.SOCKETS_PER_VIEWER)) {
            return Goodbye.of(tooMany(name, open));
        }
        byViewer.computeIfAbsent(name, key -> new HashSet<>(2)).add(connection);
        if (admission.sessionId() != null) {
            bind(connection, admission.sessionId());
        }
        return null;
    }

    synchronized void leave(Connection connection) {
        remove(byViewer, connection.viewer().name(), connection);
        remove(bySession, sessionIds.remove(connection), connection);
    }

    synchronized List<Connection> revokeViewer(String name, @Nullable String tenant, boolean reconnect) {
        revocations.viewer(name, tenant, reconnect, time.epochMillis());
        return byViewer.getOrDefault(name, Set.of()).stream()
                .filter(connection -> Revocations.reaches(tenant, connection.viewer()))
                .toList();
    }

    synchronized List<Connection> revokeAll() {
        revocations.everyone(time.epochMillis());
        return byViewer.values().stream().flatMap(Set::stream).toList();
    }

    synchronized List<Connection> revokeSession(String id) {
        revocations.session(id, time.epochMillis());
        return List.copyOf(bySession.getOrDefault(id, Set.of()));
    }

    synchronized void renameSession(String from, String to) {
        Set<Connection> connections = bySession.remove(from);
        if (connections != null) {
            connections.forEach(connection -> bind(connection, to));
        }
        // A handshake under the old id could never be found again.
        revocations.session(from, time.epochMillis());
    }

    synchronized void forgetOldRevocations() {
        revocations.forgetOld(time.epochMillis());
    }

    synchronized void close() {
        closed = true;
    }

    synchronized boolean isEmpty() {
        return byViewer.isEmpty() && bySession.isEmpty() && sessionIds.isEmpty();
    }

    /** The same name in another tenant is another person. Anonymous connections have one limit for the whole node. */
    private int countOpen(Caller viewer) {
        Set<Connection> named = byViewer.getOrDefault(viewer.name(), Set.of());
        return viewer.name() == null || viewer.tenant() == null
                ? named.size()
                : (int) named.stream()
                        .filter(other ->
                                Objects.equals(viewer.tenant(), other.viewer().tenant()))
                        .count();
    }

    private void bind(Connection connection, String sessionId) {
        bySession.computeIfAbsent(sessionId, key -> new HashSet<>(2)).add(connection);
        sessionIds.put(connection, sessionId);
    }

    private static void remove(Map<@Nullable String, Set<Connection>> index, @Nullable String key, Connection one) {
        Set<Connection> connections = index.get(key);
        if (connections != null && connections.remove(one) && connections.isEmpty()) {
            index.remove(key);
        }
    }

    private static Refusal tooMany(@Nullable String name, int open) {
        return name == null
                ? Setting.ANONYMOUS_SOCKETS.exceeded("This server has " + open + " anonymous connections.")
                : Setting.SOCKETS_PER_VIEWER.exceeded("This viewer has " + open + " connections.");
    }
}
