package io.liverecord.internal.cable;

import io.liverecord.internal.config.Setting;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Moves one connection's queue onto its wire, with one frame in flight. Each frame is a turn of its own in the pool:
 * nothing recurses when a server reports the outcome inline, and a long load takes turns with every other client. A
 * large frame waits for a thread of another pool, while pings go on.
 */
final class Writer implements Runnable, Wire.Outcome {
    private static final System.Logger LOG = System.getLogger(Writer.class.getName());
    private static final int WRITABLE_BELOW = 512 * 1024;

    private enum Activity {
        IDLE,
        SCHEDULED,
        WRITING,
        WRITING_GOODBYE,
        FINISHED
    }

    private final Shared shared;
    private final Wire wire;
    private final Runnable onEnd;
    private final Outbox outbox = new Outbox();
    private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
    private final int limit;
    private List<Runnable> waiting = List.of();
    private Activity activity = Activity.IDLE;
    private long writingSince;
    private boolean pingDue;
    private boolean awaitsStreamer;
    private @Nullable String goodbye;
    private volatile boolean open = true;

    /** @param onEnd runs once, as soon as nothing more can be queued */
    Writer(Shared shared, Wire wire, Runnable onEnd) {
        this.shared = shared;
        this.wire = wire;
        this.onEnd = onEnd;
        this.limit = shared.settings().number(Setting.QUEUE_SIZE);
    }

    /** Completes when nothing more will be written: with true if the client was told why. */
    CompletableFuture<Boolean> finished() {
        return finished;
    }

    void send(@Nullable String identifier, String json) {
        enqueue(() -> outbox.add(identifier, json));
    }

    void sendItems(String identifier, List<String> items) {
        if (!items.isEmpty()) {
            long length = Outbox.lengthOf(items);
            enqueue(() -> outbox.addItems(identifier, items, length));
        }
    }

    synchronized void allowParts(String identifier) {
        outbox.allowParts(identifier);
    }

    /** A ping overtakes the queue, so that a long load does not look like a dead connection. */
    synchronized void ping(Executor turns) {
        if (open) {
            pingDue = true;
            schedule(turns);
        }
    }

    boolean isOpen() {
        return open;
    }

    synchronized boolean isWritable() {
        return open && hasRoom();
    }

    void whenWritable(Runnable task) {
        synchronized (this) {
            if (open && !hasRoom()) {
                waiting = new ArrayList<>(waiting);
                waiting.add(task);
                return;
            }
        }
        task.run();
    }

    /** How many milliseconds the frame in flight has taken, or 0 if there is none. */
    synchronized long writingFor(long steadyMillis) {
        boolean isWriting = activity == Activity.WRITING || activity == Activity.WRITING_GOODBYE;
        return isWriting ? steadyMillis - writingSince : 0;
    }

    /** Sends this frame instead of all that waits, and finishes. */
    void leave(String frame) {
        if (end()) {
            synchronized (this) {
                goodbye = frame;
                schedule();
            }
        }
    }

    /** Finishes without a word, for a client that does not keep up. */
    void drop() {
        if (finish(false)) {
            shared.counters().drops.increment();
        }
    }

    @Override
    public void run() {
        takeTurn(false);
    }

    @Override
    public void written() {
        synchronized (this) {
            if (activity == Activity.WRITING) {
                activity = Activity.IDLE;
                schedule();
            }
            if (activity != Activity.WRITING_GOODBYE) {
                return;
            }
        }
        finish(true);
    }

    @Override
    public void failed() {
        finish(false);
    }

    private void stream() {
        synchronized (this) {
            awaitsStreamer = false;
            if (activity == Activity.IDLE) {
                activity = Activity.SCHEDULED;
            }
        }
        takeTurn(true);
    }

    private void takeTurn(boolean mayBlock) {
        Outbox.Frame frame;
        List<Runnable> woken;
        boolean large;
        synchronized (this) {
            if (activity != Activity.SCHEDULED) {
                return;
            }
            large = goodbye == null && !pingDue && outbox.isNextLarge();
            if (large && !mayBlock && !awaitsStreamer) {
                awaitsStreamer = true;
                shared.pools().streamers().execute(this::stream);
            }
            if (!hasWork() || (large && !mayBlock)) {
                activity = Activity.IDLE;
                return;
            }
            activity = goodbye == null ? Activity.WRITING : Activity.WRITING_GOODBYE;
            writingSince = shared.time().steadyMillis();
            frame = nextFrame();
            woken = hasRoom() ? takeWaiting() : List.of();
        }
        wake(woken);
        try {
            shared.counters().frames.increment();
            if (large) {
                wire.writeLarge(frame.parts(), this);
            } else {
                wire.write(frame.text(), this);
            }
        } catch (RuntimeException | OutOfMemoryError failure) {
            LOG.log(failure instanceof Error ? Level.ERROR : Level.DEBUG, "A frame could not be sent", failure);
            failed();
        }
    }

    private void enqueue(Runnable add) {
        synchronized (this) {
            if (!open) {
                return;
            }
            long before = outbox.size();
            if (before <= limit) {
                add.run();
                shared.counters().queued.add(outbox.size() - before);
                schedule();
                return;
            }
        }
        drop();
    }

    private Outbox.Frame nextFrame() {
        String last = goodbye;
        if (last != null) {
            goodbye = null;
            return () -> last;
        }
        if (pingDue) {
            pingDue = false;
            return () -> Frames.ping(shared.time().epochMillis());
        }
        long before = outbox.size();
        Outbox.Frame frame = outbox.take();
        shared.counters().queued.add(outbox.size() - before);
        return frame;
    }

    private void schedule() {
        schedule(shared.pools().writers());
    }

    private void schedule(Executor turns) {
        if (activity == Activity.IDLE && hasWork()) {
            activity = Activity.SCHEDULED;
            turns.execute(this);
        }
    }

    private boolean hasWork() {
        return pingDue || goodbye != null || !outbox.isEmpty();
    }

    private boolean hasRoom() {
        return !outbox.isAmidParts() && outbox.size() < Math.min(WRITABLE_BELOW, limit / 4 + 1);
    }

    private boolean end() {
        List<Runnable> woken;
        synchronized (this) {
            if (!open) {
                return false;
            }
            open = false;
            pingDue = false;
            shared.counters().queued.add(-outbox.size());
            outbox.clear();
            woken = takeWaiting();
        }
        wire.discard();
        onEnd.run();
        wake(woken);
        return true;
    }

    private boolean finish(boolean orderly) {
        end();
        synchronized (this) {
            activity = Activity.FINISHED;
        }
        return finished.complete(orderly);
    }

    private List<Runnable> takeWaiting() {
        List<Runnable> taken = waiting;
        waiting = List.of();
        return taken;
    }

    private static void wake(List<Runnable> tasks) {
        for (Runnable task : tasks) {
            try {
                task.run();
            } catch (RuntimeException failure) {
                LOG.log(Level.WARNING, "A task that waited for a connection failed", failure);
            }
        }
    }
}
