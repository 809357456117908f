package io.liverecord.internal.dispatch;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Wakes the dispatcher. Ringing never blocks, and any number of rings make one cycle. */
public final class Alarm {
    private final Semaphore bell = new Semaphore(0);
    private final AtomicBoolean logMoved = new AtomicBoolean();

    public void ringForLog() {
        logMoved.set(true);
        ringForWork();
    }

    public void ringForWork() {
        if (bell.availablePermits() == 0) {
            bell.release();
        }
    }

    /** @return whether it was rung for the log */
    boolean await(long nanos) throws InterruptedException {
        if (bell.tryAcquire(nanos, TimeUnit.NANOSECONDS)) {
            bell.drainPermits();
        }
        return logMoved.getAndSet(false);
    }
}
