package io.liverecord.internal.dispatch;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.load.Loader;
import io.liverecord.internal.log.LogStore;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The threads that run an engine: one dispatcher, the loaders, a watchdog for their time limits, and one that prunes the log. */
public final class Workers implements AutoCloseable {
    private interface Task {
        void run() throws InterruptedException;
    }

    private static final System.Logger LOG = System.getLogger(Workers.class.getName());
    private static final long RETRY_NANOS = Duration.ofMillis(100).toNanos();
    private static final long WATCH_NANOS = Duration.ofMillis(100).toNanos();
    private static final long LONGEST_PRUNE_INTERVAL_NANOS =
            Duration.ofMinutes(1).toNanos();
    private static final long STOP_MILLIS = 5_000;

    private final Engine engine;
    private final Alarm alarm;
    private final LogStore store;
    private final Pace pace = new Pace();
    private final long pollNanos;
    private final long pruneNanos;
    private final int loaders;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final List<Thread> threads = new ArrayList<>();

    private long polledAt = System.nanoTime();
    private boolean wantsRetry;

    public Workers(Engine engine, Alarm alarm, LogStore store, Settings settings) {
        this.engine = engine;
        this.alarm = alarm;
        this.store = store;
        this.pollNanos = settings.duration(Setting.LOG_POLL_INTERVAL).toNanos();
        this.pruneNanos = Math.min(
                LONGEST_PRUNE_INTERVAL_NANOS,
                settings.duration(Setting.LOG_RETENTION).dividedBy(2).toNanos());
        this.loaders = settings.number(Setting.CONCURRENT_LOADS);
    }

    public void start(ThreadFactory factory) {
        start(factory, "dispatcher", this::dispatch);
        start(factory, "watchdog", this::watch);
        start(factory, "pruner", this::prune);
        for (int i = 1; i <= loaders; i++) {
            start(factory, "loader-" + i, this::load);
        }
    }

    public boolean areAlive() {
        return threads.stream().allMatch(Thread::isAlive);
    }

    /** Interrupts only as a last resort, because an interrupt closes the files of an embedded database. */
    @Override
    public void close() {
        stopped.countDown();
        alarm.ringForWork();
        engine.loader().dismiss();
        long deadline = System.currentTimeMillis() + STOP_MILLIS;
        try {
            for (Thread thread : threads) {
                thread.join(Math.max(1, deadline - System.currentTimeMillis()));
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        threads.stream().filter(Thread::isAlive).forEach(Thread::interrupt);
    }

    private void start(ThreadFactory factory, String name, Task task) {
        Thread thread = factory.newThread(() -> repeat(name, task));
        thread.setName("liverecord-" + name);
        threads.add(thread);
        thread.start();
    }

    private void repeat(String name, Task task) {
        while (stopped.getCount() > 0) {
            try {
                task.run();
            } catch (InterruptedException stopping) {
                return;
            } catch (Exception | Error failure) {
                LOG.log(Level.WARNING, "The " + name + " failed, and goes on", failure);
            }
        }
    }

    private void dispatch() throws InterruptedException {
        long untilPoll = polledAt + pollNanos - System.nanoTime();
        boolean logMoved = alarm.await(wantsRetry ? Math.min(untilPoll, RETRY_NANOS) : untilPoll);
        if (stopped.getCount() == 0) {
            return;
        }
        long began = System.nanoTime();
        if (logMoved || began - polledAt >= pollNanos) {
            polledAt = began;
            logMoved = true;
        }
        long workBefore = Pace.workNanos();
        Engine.Outcome outcome = engine.cycle(logMoved);
        wantsRetry = outcome.wantsRetry();
        if (outcome.failed()) {
            rest(RETRY_NANOS);
        } else if (logMoved) {
            rest(pace.restAfter(
                    Pace.workNanos() - workBefore, outcome, engine.status().sessions()));
        }
    }

    private void load() throws InterruptedException {
        Loader loader = engine.loader();
        if (!loader.takeTurn()) {
            loader.awaitWork();
        }
    }

    private void watch() throws InterruptedException {
        if (rest(WATCH_NANOS)) {
            engine.loader().cancelOverdue();
        }
    }

    private void prune() throws InterruptedException {
        if (rest(pruneNanos)) {
            store.prune();
        }
    }

    /** @return false if it is time to stop */
    private boolean rest(long nanos) throws InterruptedException {
        return !stopped.await(nanos, TimeUnit.NANOSECONDS);
    }
}
