package io.liverecord.internal.cable;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The Action Cable server of one node: all its connections, whatever carries them. */
public final class Cable {
    private final Shared shared;
    private final Roster roster;
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
    private final Timetable<Connection> timetable = new Timetable<>();
    private final BatchingExecutor pings;

    public Cable(Settings settings, List<CableChannel> channels, Pools pools, Time time) {
        shared = new Shared(settings, List.copyOf(channels), pools, time, new JsonInput(settings), new Counters());
        roster = new Roster(settings, time);
        pings = new BatchingExecutor(pools.writers());
    }

    /** Welcomes the client, or tells it why not and returns a connection that has ended. */
    public Connection open(Admission admission, Wire wire) {
        Connection connection = track(admission, wire);
        Goodbye refusal = roster.join(connection);
        if (refusal == null) {
            connection.send(Frames.WELCOME);
        } else {
            turnAway(connection, refusal);
        }
        if (!connection.isOpen()) {
            roster.leave(connection);
        }
        return connection;
    }

    /** For a client that can hear a reason only over an open socket. */
    public Connection turnAway(Admission admission, Wire wire, Goodbye reason) {
        Connection connection = track(admission, wire);
        turnAway(connection, reason);
        return connection;
    }

    /** Ends a viewer's connections in one tenant, or with null in all. Nothing that is sent after this returns reaches them. */
    public void revoke(String viewerName, @Nullable String tenant, boolean reconnect) {
        Goodbye goodbye = reconnect ? Goodbye.REAUTHORIZE : Goodbye.DISCONNECT;
        roster.revokeViewer(viewerName, tenant, reconnect).forEach(connection -> connection.disconnect(goodbye));
    }

    /** Makes everyone shake hands again, because a revocation may have been missed. */
    public void revokeAll() {
        roster.revokeAll().forEach(connection -> connection.disconnect(Goodbye.REAUTHORIZE));
    }

    /** Ends an HTTP session's connections in the same way. */
    public void endSession(String sessionId) {
        roster.revokeSession(sessionId)
                .forEach(connection ->
                        connection.disconnect(connection.admission().atSessionEnd()));
    }

    public void renameSession(String from, String to) {
        roster.renameSession(from, to);
    }

    /** Sends the pings that are due, and ends what has stalled or expired. For one thread, several times a second. */
    public void tick() {
        long steady = shared.time().steadyMillis();
        long epoch = shared.time().epochMillis();
        long stallMillis = shared.settings().duration(Setting.STALL_TIMEOUT).toMillis();
        try {
            timetable.tick(steady, connection -> connection.tick(steady, epoch, stallMillis, pings));
        } finally {
            pings.depart();
        }
        roster.forgetOldRevocations();
    }

    /**
     * Asks every client to come back later, and waits until all are closed and unsubscribed. Returns false if that took
     * too long, as it does when a client does not read.
     */
    public boolean shutDown(Duration timeout) {
        roster.close();
        List<Connection> all = List.copyOf(connections);
        all.forEach(connection -> connection.disconnect(Goodbye.RESTART));
        try {
            CompletableFuture.allOf(all.stream().map(Connection::released).toArray(CompletableFuture<?>[]::new))
                    .get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            return false;
        } catch (ExecutionException | TimeoutException late) {
            return false;
        }
    }

    /** Gives up on the clients that have not read their goodbye, so that their transports are closed too. */
    public void abandon() {
        connections.forEach(Connection::lost);
    }

    public Counters counters() {
        return shared.counters();
    }

    public JsonInput json() {
        return shared.json();
    }

    /** Whether nothing is kept of any connection. */
    public boolean isEmpty() {
        return connections.isEmpty() && roster.isEmpty();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Neither stage can fail.
    private Connection track(Admission admission, Wire wire) {
        Connection connection = new Connection(shared, admission, wire, roster::leave);
        connections.add(connection);
        counters().connections.increment();
        Timetable.Entry<Connection> visits = timetable.add(connection);
        connection.released().thenRun(() -> {
            visits.cancel();
            connections.remove(connection);
            counters().connections.decrement();
        });
        return connection;
    }

    private void turnAway(Connection connection, Goodbye reason) {
        counters().refusals.increment();
        connection.disconnect(reason);
    }
}
