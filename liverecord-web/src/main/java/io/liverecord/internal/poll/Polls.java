package io.liverecord.internal.poll;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.cable.Cable;
import io.liverecord.internal.cable.Connection;
import io.liverecord.internal.cable.Time;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.viewer.Caller;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** The poll connections of this node, by their secret ids. */
public final class Polls {
    record Poll(Connection connection, PollWire wire) {}

    private final Map<String, Poll> polls = new ConcurrentHashMap<>();
    private final Cable cable;
    private final Time time;
    private final long stallMillis;

    public Polls(Cable cable, Settings settings, Time time) {
        this.cable = cable;
        this.time = time;
        this.stallMillis = settings.duration(Setting.STALL_TIMEOUT).toMillis();
    }

    /** Forgets the connections whose clients have stopped asking. */
    public void tick() {
        long since = time.steadyMillis() - stallMillis;
        polls.forEach((id, poll) -> {
            if (poll.wire().isUnattendedSince(since)) {
                close(id);
            }
        });
    }

    public boolean isEmpty() {
        return polls.isEmpty();
    }

    String open(Admission admission) {
        String id = UUID.randomUUID().toString();
        PollWire wire = new PollWire(time);
        polls.put(id, new Poll(cable.open(admission, wire), wire));
        return id;
    }

    /** A viewer who was signed out arrives as someone else, and may still learn why the connection ended. */
    Poll find(String id, Caller viewer) {
        Poll poll = polls.get(id);
        if (poll == null
                || !(poll.connection().viewer().equals(viewer) || poll.wire().isEnding())) {
            throw new Refusal(
                    Refusal.Code.NOT_FOUND,
                    "There is no such poll connection here. Open a new one; with several nodes, polls must be sticky.");
        }
        return poll;
    }

    void close(String id) {
        Poll poll = polls.remove(id);
        if (poll != null) {
            poll.connection().lost();
        }
    }
}
