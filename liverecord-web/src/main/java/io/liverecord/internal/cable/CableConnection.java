package io.liverecord.internal.cable;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.viewer.Caller;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One client, over a socket or a long poll. Every method is thread-safe, returns at once and sends nothing on the
 * caller's thread. What is sent after the connection ended is dropped.
 */
public interface CableConnection {
    Caller viewer();

    /** Queues a whole frame. A client whose queue is already over its limit loses the connection instead. */
    void send(String frame);

    /**
     * Queues JSON values that leave as the lists of {@code {"identifier":…,"message":[…]}} frames. Lists that wait
     * are packed together, and long ones are cut. The list is kept, not copied, so it must not change afterwards.
     *
     * @param identifier as it was given to {@link CableChannel#subscribe}
     */
    void sendItems(String identifier, List<String> jsonItems);

    /** Has this identifier's lists leave in small frames, and an item that fits none as {@code part} operations. */
    void allowParts(String identifier);

    /** Queues one {@code {"identifier":…,"message":…}} frame. The JSON is shared, not copied, while it waits. */
    void sendMessage(String identifier, String json);

    /**
     * Runs the task on a managed thread, in order with this connection's commands and never beside one.
     *
     * @param size the characters that the task keeps in memory, which count towards the queue's limit
     */
    void execute(int size, Runnable task);

    /** Ends a confirmed subscription with an error and a rejection, unless the client has ended it already. */
    void reject(String identifier, CableSubscription subscription, Refusal reason);

    /** Whether a load may send its next page. False once the connection has ended. */
    boolean isWritable();

    /**
     * Runs the task once, when the connection is writable or has ended: at once if that is so now, otherwise on a
     * thread that the task must not block.
     */
    void whenWritable(Runnable task);

    /** Whether the connection has not ended. */
    boolean isOpen();

    /** Discards what is queued, tells the client why, and closes. */
    void disconnect(String reason, boolean reconnect, @Nullable String message);
}
