package io.liverecord.internal.cable;

import io.liverecord.internal.Redacted;
import java.lang.System.Logger.Level;
import java.util.LinkedList;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Runs one connection's tasks in order, one at a time, on a shared pool. */
final class SerialExecutor implements Runnable {
    private static final System.Logger LOG = System.getLogger(SerialExecutor.class.getName());
    private static final int TASKS_PER_TURN = 32;
    private static final int TASK_SIZE = 64;

    private record Task(int size, Runnable work) {}

    private final Executor pool;

    @SuppressWarnings("JdkObsolete") // Unlike an array deque, it holds nothing once a burst has passed.
    private final Queue<Task> tasks = new LinkedList<>();

    private long size;
    private boolean running;
    private boolean closed;

    SerialExecutor(Executor pool) {
        this.pool = pool;
    }

    /** Returns false, and adds nothing, if more than the limit is waiting already. */
    synchronized boolean offer(int taskSize, long limit, Runnable work) {
        if (size > limit) {
            return false;
        }
        if (!closed) {
            add(new Task(taskSize + TASK_SIZE, work));
        }
        return true;
    }

    /** Waits until no more than the limit is waiting, and returns whether that came in time. */
    synchronized boolean awaitRoom(long limit, long timeoutMillis) throws InterruptedException {
        long deadline = Time.SYSTEM.steadyMillis() + timeoutMillis;
        while (size > limit && !closed) {
            long left = deadline - Time.SYSTEM.steadyMillis();
            if (left <= 0) {
                return false;
            }
            wait(left);
        }
        return true;
    }

    /** Runs this task after those that wait, and takes no more. */
    synchronized void close(Runnable last) {
        closed = true;
        add(new Task(0, last));
        notifyAll();
    }

    @Override
    public void run() {
        for (int i = 0; i < TASKS_PER_TURN; i++) {
            Task task = next();
            if (task == null) {
                return;
            }
            try {
                task.work().run();
            } catch (RuntimeException | Error failure) {
                LOG.log(Level.WARNING, "A connection's task failed", Redacted.of(failure));
            }
        }
        pool.execute(this);
    }

    private void add(Task task) {
        tasks.add(task);
        size += task.size();
        if (!running) {
            running = true;
            pool.execute(this);
        }
    }

    private synchronized @Nullable Task next() {
        Task task = tasks.poll();
        if (task == null) {
            running = false;
        } else {
            size -= task.size();
            notifyAll();
        }
        return task;
    }
}
