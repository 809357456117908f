package io.liverecord.internal.cable;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.viewer.Caller;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One client. Channels see it as a {@link CableConnection}; its transport also feeds it frames and reports the end. */
public final class Connection implements CableConnection {
    private static final System.Logger LOG = System.getLogger(Connection.class.getName());
    private static final long PING_MILLIS = 3000;

    private final Shared shared;
    private final Admission admission;
    private final Writer writer;
    private final SerialExecutor lane;
    private final Commands commands;
    private final CompletableFuture<@Nullable Void> unsubscribed = new CompletableFuture<>();
    private final CompletableFuture<?> released;
    private volatile boolean dismissed;
    private long pingAt;

    Connection(Shared shared, Admission admission, Wire wire, Consumer<Connection> onEnd) {
        this.shared = shared;
        this.admission = admission;
        this.lane = new SerialExecutor(shared.pools().channels());
        this.commands = new Commands(shared, this);
        this.pingAt = shared.time().steadyMillis() + PING_MILLIS;
        this.writer = new Writer(shared, wire, () -> {
            onEnd.accept(this);
            lane.close(() -> {
                commands.unsubscribeAll();
                unsubscribed.complete(null);
            });
        });
        CompletableFuture<?> closed = writer.finished()
                .thenAcceptAsync(orderly -> close(wire, orderly), shared.pools().closers());
        this.released = CompletableFuture.allOf(closed, unsubscribed);
    }

    /**
     * Takes one whole frame from the client. Waits while earlier commands pile up, which slows the sender down instead
     * of filling the heap.
     */
    public void receive(String frame) {
        int messageSize = shared.settings().number(Setting.MESSAGE_SIZE);
        if (!admits(frame.length() > messageSize / 3 ? utf8Length(frame) : frame.length())) {
            return;
        }
        try {
            if (lane.awaitRoom(Math.min(messageSize, queueSize() / 2), stallMillis())) {
                lane.offer(frame.length(), Long.MAX_VALUE, () -> run(frame));
            } else {
                writer.drop();
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            lost();
        }
    }

    /** Whether a message of this size, or the start of one, may be read. If not, the connection ends. */
    public boolean admits(long bytes) {
        int most = shared.settings().number(Setting.MESSAGE_SIZE);
        if (bytes > most) {
            refuse(Setting.MESSAGE_SIZE.exceeded("A message is larger than " + most + " bytes."));
        }
        return isOpen();
    }

    /** Ends the connection because of what the client sent or asked for. */
    public void refuse(Refusal refusal) {
        if (isOpen()) {
            shared.counters().refusals.increment();
            disconnect(Goodbye.of(refusal));
        }
    }

    public void disconnect(Goodbye goodbye) {
        dismissed = true;
        writer.leave(goodbye.frame());
    }

    /** The transport has closed or failed. Commands that arrived before still run. */
    public void lost() {
        writer.failed();
    }

    @Override
    public Caller viewer() {
        return admission.viewer();
    }

    @Override
    public void send(String frame) {
        writer.send(null, frame);
    }

    @Override
    public void sendItems(String identifier, List<String> jsonItems) {
        writer.sendItems(identifier, jsonItems);
    }

    @Override
    public void allowParts(String identifier) {
        writer.allowParts(identifier);
    }

    @Override
    public void sendMessage(String identifier, String json) {
        writer.send(identifier, json);
    }

    @Override
    public void execute(int size, Runnable task) {
        if (!lane.offer(size, queueSize(), task)) {
            writer.drop();
        }
    }

    @Override
    public void reject(String identifier, CableSubscription subscription, Refusal reason) {
        execute(0, () -> commands.reject(identifier, subscription, reason));
    }

    @Override
    public boolean isWritable() {
        return writer.isWritable();
    }

    @Override
    public void whenWritable(Runnable task) {
        writer.whenWritable(task);
    }

    @Override
    public boolean isOpen() {
        return writer.isOpen();
    }

    @Override
    public void disconnect(String reason, boolean reconnect, @Nullable String message) {
        disconnect(new Goodbye(reason, reconnect, message));
    }

    Admission admission() {
        return admission;
    }

    /** Completes when the transport and every subscription are closed. */
    CompletableFuture<?> released() {
        return released;
    }

    /** @return the steady time at which the next ping, stall or expiry can come */
    long tick(long steadyMillis, long epochMillis, long stallMillis, Executor pings) {
        if (epochMillis >= admission.expires() && isOpen()) {
            disconnect(Goodbye.TOKEN_EXPIRED);
        }
        long untilStall = stallMillis - writer.writingFor(steadyMillis);
        if (untilStall <= 0) {
            writer.drop();
            untilStall = stallMillis;
        }
        if (steadyMillis >= pingAt) {
            pingAt = Math.max(pingAt + PING_MILLIS, steadyMillis + PING_MILLIS / 2);
            writer.ping(pings);
        }
        long untilExpiry = isOpen() ? admission.expires() - epochMillis : Long.MAX_VALUE;
        return steadyMillis + Math.min(pingAt - steadyMillis, Math.min(untilStall, untilExpiry));
    }

    private void run(String frame) {
        try {
            if (!dismissed) {
                commands.run(frame);
            }
        } catch (Refusal refusal) {
            refuse(refusal);
            dismissed = true;
        }
    }

    private int queueSize() {
        return shared.settings().number(Setting.QUEUE_SIZE);
    }

    private long stallMillis() {
        return shared.settings().duration(Setting.STALL_TIMEOUT).toMillis();
    }

    private static void close(Wire wire, boolean orderly) {
        try {
            wire.close(orderly);
        } catch (RuntimeException failure) {
            LOG.log(Level.DEBUG, "A transport did not close", failure);
        }
    }

    private static long utf8Length(String text) {
        long bytes = text.length();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            bytes += c < 0x80 ? 0 : c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
        }
        return bytes;
    }
}
