package io.liverecord.internal.cable;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Connections on their way out. They get nothing more, whether or not anyone waits for them. */
public final class Departure {
    private final Future<?> done;

    Departure(Future<?> done) {
        this.done = done;
    }

    /** Returns whether they left in time, which a client that does not read can prevent. */
    public boolean await(Duration timeout) {
        try {
            done.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            return false;
        } catch (ExecutionException | TimeoutException late) {
            return false;
        }
    }
}
