package io.liverecord.internal.sync;

import java.util.List;

/** Where a session's operations go. Called from the dispatcher's and the loaders' threads, so nothing here may block. */
public interface Receiver {
    /** The list ends with a commit, a stage, a resync or a failure of the session, and is the receiver's to keep. */
    void send(List<Op> ops);

    /** Whether a load may send its next page. */
    boolean isWritable();

    /** Runs the task once, when the receiver is writable or has gone. */
    void whenWritable(Runnable task);
}
