package io.liverecord.internal.poll;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.cable.Time;
import io.liverecord.internal.cable.Wire;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a connection's frames until the client has fetched and acknowledged them. */
final class PollWire implements Wire {
    /** Past this the writer waits, and the rest stays in the connection's queue, where it is packed and bounded. */
    private static final int BUFFER_SIZE = 256 * 1024;

    /** A client hears nothing until an answer is whole, so on a slow line a long one would look like a dead server. */
    private static final int ANSWER_SIZE = 96 * 1024;

    private final Time time;
    private List<String> frames = new ArrayList<>();
    private long size;
    private long first;
    private long fetched;
    private long seenAt;
    private boolean ending;
    private boolean closed;
    private @Nullable Outcome held;
    private @Nullable Runnable parked;

    PollWire(Time time) {
        this.time = time;
        this.seenAt = time.steadyMillis();
    }

    @Override
    public void write(String frame, Outcome outcome) {
        boolean full;
        synchronized (this) {
            if (ending) {
                // Only the goodbye, which comes last, may reach a viewer whose rights have ended.
                clear();
            }
            if (!closed) {
                frames.add(frame);
                size += frame.length();
            }
            full = !ending && size >= BUFFER_SIZE;
            held = full ? outcome : null;
        }
        if (!full) {
            outcome.written();
        }
        wake();
    }

    @Override
    public void discard() {
        synchronized (this) {
            ending = true;
            clear();
        }
        release();
    }

    @Override
    public void close(boolean orderly) {
        synchronized (this) {
            closed = true;
            if (!orderly) {
                clear();
            }
        }
        wake();
    }

    /** Forgets the first frames, which the client has read. */
    void acknowledge(long received) {
        synchronized (this) {
            if (received > fetched || (received < first && !ending)) {
                throw Refusal.badRequest("\"received\" must count the frames read so far, " + fetched + " at most.");
            }
            seenAt = time.steadyMillis();
            if (received > first) {
                List<String> read = frames.subList(0, (int) (received - first));
                size -= read.stream().mapToLong(String::length).sum();
                frames = new ArrayList<>(frames.subList(read.size(), frames.size()));
                first = received;
            }
        }
        release();
    }

    /** Runs the task, which must not block, once there is an answer. A request that still waits is answered now. */
    void whenReady(Runnable task) {
        Runnable earlier;
        synchronized (this) {
            earlier = parked;
            parked = task;
        }
        if (earlier != null) {
            earlier.run();
        }
        wake();
    }

    /** The answer to a receive request. */
    String fetch() {
        List<String> ready;
        boolean last;
        synchronized (this) {
            ready = ending && !closed ? List.of() : firstFrames();
            last = closed && ready.size() == frames.size();
            fetched = Math.max(fetched, first + ready.size());
            seenAt = time.steadyMillis();
        }
        StringBuilder json = new StringBuilder("{\"frames\":[");
        for (int i = 0; i < ready.size(); i++) {
            Text.appendJson(i == 0 ? json : json.append(','), ready.get(i));
        }
        return json.append(last ? "],\"closed\":true}" : "]}").toString();
    }

    /** Whether all that is left is the goodbye, which holds no data. */
    synchronized boolean isEnding() {
        return ending;
    }

    synchronized boolean isUnattendedSince(long steadyMillis) {
        return parked == null && seenAt <= steadyMillis;
    }

    /** As many as fit an answer, and at least one if there is any. */
    private List<String> firstFrames() {
        int count = 0;
        for (long length = 0; count < frames.size(); count++) {
            length += frames.get(count).length();
            if (count > 0 && length > ANSWER_SIZE) {
                break;
            }
        }
        return List.copyOf(frames.subList(0, count));
    }

    private void clear() {
        frames = new ArrayList<>();
        size = 0;
        first = fetched;
    }

    private void release() {
        Outcome outcome;
        synchronized (this) {
            outcome = size < BUFFER_SIZE ? held : null;
            if (outcome != null) {
                held = null;
            }
        }
        if (outcome != null) {
            outcome.written();
        }
    }

    private void wake() {
        Runnable task;
        synchronized (this) {
            task = closed || (!ending && !frames.isEmpty()) ? parked : null;
            if (task != null) {
                parked = null;
                seenAt = time.steadyMillis();
            }
        }
        if (task != null) {
            task.run();
        }
    }
}
