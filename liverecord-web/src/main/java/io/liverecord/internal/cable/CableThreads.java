package io.liverecord.internal.cable;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The threads behind a {@link Cable}. The clock has one to itself, so that pings are on time under any load. */
public final class CableThreads implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(CableThreads.class.getName());
    private static final long TICK_MILLIS = 100;
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(3);

    private final ElasticPool writers;
    private final ElasticPool streamers;
    private final ElasticPool channels;
    private final ElasticPool closers;
    private final ScheduledExecutorService clock;

    public CableThreads(ThreadFactory factory) {
        int cores = Runtime.getRuntime().availableProcessors();
        int fewestWriters = Math.max(2, Math.min(cores / 2, 8));
        writers = new ElasticPool(named(factory, "writer"), fewestWriters, 32, Duration.ofMillis(750));
        streamers = new ElasticPool(named(factory, "streamer"), 1, 64, Duration.ofMillis(100));
        channels = new ElasticPool(named(factory, "channel"), 4, 32, Duration.ofMillis(100));
        // Open Liberty's close() blocks for 5 s when the client does not read.
        closers = new ElasticPool(named(factory, "closer"), 1, 64, Duration.ofMillis(100));
        clock = new ScheduledThreadPoolExecutor(1, named(factory, "clock"));
        everyTick(() -> all().forEach(ElasticPool::adapt));
    }

    public Pools pools() {
        return new Pools(writers, streamers, channels, closers);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures, and ends with the clock.
    public void everyTick(Runnable task) {
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (RuntimeException | Error failure) {
                LOG.log(Level.WARNING, "A periodic task failed", failure);
            }
        };
        clock.scheduleWithFixedDelay(guarded, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        clock.shutdownNow();
        all().forEach(ElasticPool::stop);
        try {
            boolean stopped = clock.awaitTermination(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            for (ElasticPool pool : all()) {
                stopped &= pool.awaitStop(STOP_TIMEOUT);
            }
            if (!stopped) {
                LOG.log(Level.WARNING, "A liverecord-cable thread ignores its interrupt, and ends with its task");
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    private List<ElasticPool> all() {
        return List.of(writers, streamers, channels, closers);
    }

    private static ThreadFactory named(ThreadFactory factory, String job) {
        return work -> {
            Thread thread = factory.newThread(work);
            thread.setName("liverecord-cable-" + job);
            return thread;
        };
    }
}
