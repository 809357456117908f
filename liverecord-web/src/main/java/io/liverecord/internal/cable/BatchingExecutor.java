package io.liverecord.internal.cable;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/** Takes many short tasks to a pool as one, so that they wake one thread once and other work passes them. */
final class BatchingExecutor implements Executor {
    private final Executor pool;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

    BatchingExecutor(Executor pool) {
        this.pool = pool;
    }

    /** The task waits for the next departure. */
    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    /** Also takes along what waits behind a task that blocks or has failed. */
    void depart() {
        if (!tasks.isEmpty()) {
            pool.execute(this::runAll);
        }
    }

    private void runAll() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }
}
