package io.liverecord.internal.cable;

import java.util.List;

/** What carries one connection's frames: a WebSocket or a long poll. */
public interface Wire {
    /** How a write ended. It may be told on any thread, and before {@link #write} returns. */
    interface Outcome {
        void written();

        void failed();
    }

    /** Starts to send a frame. It is not called again before the outcome is known. */
    void write(String frame, Outcome outcome);

    /**
     * Sends one large frame, given as parts that other connections share. May block, so that it need not copy them: a
     * copy for each client of a record of megabytes would fill the heap.
     */
    default void writeLarge(List<String> parts, Outcome outcome) {
        write(String.join("", parts), outcome);
    }

    /** Forgets the frames that were written but have not left this server. Must not block. */
    default void discard() {}

    /**
     * Releases the transport, once. May block.
     *
     * @param orderly whether the client has had its last frame; otherwise it is gone or does not read
     */
    void close(boolean orderly);
}
