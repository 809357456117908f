package io.liverecord.internal.cable;

import io.liverecord.internal.Text;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.viewer.Caller;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** A cable with no threads: the test says when queued work runs and how time passes. */
public final class Rig implements Time {
    public final Settings settings;
    public final Cable cable;

    final Queue<Runnable> writes = new ArrayDeque<>();
    final Queue<Runnable> streams = new ArrayDeque<>();
    private final Queue<Runnable> others = new ArrayDeque<>();
    private long now = 1_700_000_000_000L;

    public Rig(Map<String, String> settings, CableChannel... channels) {
        this.settings = Settings.of(settings);
        cable = new Cable(
                this.settings, List.of(channels), new Pools(writes::add, streams::add, others::add, others::add), this);
    }

    public static Caller viewer(String name, String... roles) {
        return new Caller(name, Set.of(roles), Set.of("admin"));
    }

    public static String command(String command, String identifier) {
        return "{\"command\":\"" + command + "\",\"identifier\":" + Text.json(identifier) + "}";
    }

    public static String message(String identifier, String data) {
        return "{\"command\":\"message\",\"identifier\":" + Text.json(identifier) + ",\"data\":" + Text.json(data)
                + "}";
    }

    @Override
    public long epochMillis() {
        return now;
    }

    @Override
    public long steadyMillis() {
        return now;
    }

    public Admission admission(String name, String... roles) {
        return new Admission(viewer(name, roles), now, Admission.NEVER, null, false);
    }

    /** A client that has read its welcome. */
    public Client connect(String name, String... roles) {
        Client client = connect(admission(name, roles));
        client.frames.remove(Frames.WELCOME);
        return client;
    }

    public Client connect(Admission admission) {
        Client client = new Client();
        client.connection = cable.open(admission, client);
        settle();
        return client;
    }

    public void pass(long millis) {
        now += millis;
        cable.tick();
        settle();
    }

    public void settle() {
        while (!writes.isEmpty() || !others.isEmpty() || !streams.isEmpty()) {
            (!others.isEmpty() ? others : !writes.isEmpty() ? writes : streams)
                    .remove()
                    .run();
        }
    }

    /** Reports each write at once, as Payara does, until it stops reading. */
    public final class Client implements Wire {
        public final List<String> frames = new ArrayList<>();
        public Connection connection;
        int closes;
        Runnable onWrite = () -> {};
        private boolean reading = true;
        private Outcome inFlight;

        @Override
        public void write(String frame, Outcome outcome) {
            if (inFlight != null || closes > 0) {
                throw new AssertionError("A write beside another, or after the close");
            }
            frames.add(frame);
            onWrite.run();
            if (reading) {
                outcome.written();
            } else {
                inFlight = outcome;
            }
        }

        @Override
        public void close(boolean orderly) {
            closes++;
        }

        /** Sends commands, and returns the frames that have come since the last call. */
        public List<String> say(String... commands) {
            List.of(commands).forEach(connection::receive);
            settle();
            List<String> answers = List.copyOf(frames);
            frames.clear();
            return answers;
        }

        void stopReading() {
            reading = false;
        }

        void readOne() {
            Outcome outcome = inFlight;
            inFlight = null;
            outcome.written();
            settle();
        }

        void resumeReading() {
            Outcome outcome = inFlight;
            reading = true;
            inFlight = null;
            outcome.written();
            settle();
        }
    }
}
