package io.liverecord.internal.load;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.log.ReadFailure;
import io.liverecord.internal.sync.Opening;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Why an attempt ended early.
 *
 * @param opening the subscription that it was working for, if any
 * @param exceeded the time limit that this attempt itself ran into, if that is the reason
 */
record LoadFailure(
        Throwable cause,
        @Nullable Opening opening,
        @Nullable Setting exceeded) {
    /** Whether the attempt may well succeed as it is: the database was away, or another load's step was cancelled. */
    boolean isPassing() {
        return exceeded == null
                && (cause instanceof CancellationException
                        || ReadFailure.kindOf(cause).isPassing());
    }
}
