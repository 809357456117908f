package io.liverecord.internal.push;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The thread that runs one courier. */
final class CourierThread implements AutoCloseable {
    private static final long LONGEST_WAIT_MILLIS = 200;
    private static final long STOP_MILLIS = 3_000;

    private final Courier courier;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Thread thread;

    CourierThread(Courier courier, ThreadFactory threads) {
        this.courier = courier;
        this.thread = threads.newThread(this::run);
        thread.setName("liverecord-push");
        thread.start();
    }

    /** Interrupts only an adapter that hangs, because an interrupt closes the files of an embedded database. */
    @Override
    public void close() {
        stopped.countDown();
        try {
            thread.join(STOP_MILLIS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        if (thread.isAlive()) {
            thread.interrupt();
        }
    }

    private void run() {
        long reviewAt = System.nanoTime();
        while (stopped.getCount() > 0) {
            if (System.nanoTime() - reviewAt >= 0) {
                courier.review();
                reviewAt = System.nanoTime() + Courier.REVIEW_INTERVAL.toNanos();
            }
            if (!courier.pushNext()) {
                rest();
            }
        }
        courier.stop();
    }

    private void rest() {
        try {
            if (courier.mayPush()) {
                courier.backlog.await(LONGEST_WAIT_MILLIS);
            } else {
                stopped.await(LONGEST_WAIT_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException ignored) {
            // An adapter may leave the flag set. Only the latch says when to stop.
        }
    }
}
