package io.liverecord.internal.cable;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A few threads, and more while tasks wait too long. Only {@link #adapt} adds threads: a managed thread may inherit the
 * identity of the one that made it, which must not be a user's request.
 */
final class ElasticPool implements Executor {
    private static final System.Logger LOG = System.getLogger(ElasticPool.class.getName());
    private static final long CALM_MILLIS = 10_000;

    private record Task(Runnable work, long queuedAt) implements Runnable {
        @Override
        public void run() {
            try {
                work.run();
            } catch (RuntimeException | Error failure) {
                LOG.log(Level.WARNING, "A task failed", failure);
            }
        }
    }

    private final ThreadPoolExecutor threads;
    private final int fewest;
    private final long patienceMillis;
    private long grownAt;

    ElasticPool(ThreadFactory factory, int fewest, int most, Duration patience) {
        this.fewest = fewest;
        this.patienceMillis = patience.toMillis();
        threads = new ThreadPoolExecutor(
                fewest,
                most,
                1,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                factory,
                new ThreadPoolExecutor.DiscardPolicy());
        threads.prestartAllCoreThreads();
    }

    /** Once the pool has stopped, the task is dropped. */
    @Override
    public void execute(Runnable work) {
        // Straight into the queue, because execute() makes a thread whenever the pool is below its size.
        if (!threads.isShutdown()) {
            threads.getQueue().add(new Task(work, Time.SYSTEM.steadyMillis()));
        }
    }

    /** For one thread, several times a second. */
    void adapt() {
        long now = Time.SYSTEM.steadyMillis();
        int size = threads.getCorePoolSize();
        if (threads.getQueue().peek() instanceof Task oldest && now - oldest.queuedAt() > patienceMillis) {
            grownAt = now;
            threads.setCorePoolSize(Math.min(size + 1 + size / 4, threads.getMaximumPoolSize()));
            threads.prestartAllCoreThreads();
        } else if (size > fewest && now - grownAt > CALM_MILLIS && threads.getActiveCount() < size / 2) {
            threads.setCorePoolSize(size - 1);
        }
    }

    void stop() {
        threads.shutdownNow();
    }

    boolean awaitStop(Duration timeout) throws InterruptedException {
        return threads.awaitTermination(timeout.toMillis(), TimeUnit.MILLISECONDS);
    }
}
