package io.liverecord.internal.dispatch;

import io.liverecord.internal.log.ReadFailure;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How the dispatcher is doing.
 *
 * @param obstacle what kept the last cycle from bringing the node up to date
 * @param hinderedAt the {@link System#nanoTime} since which every cycle has had an obstacle
 * @param currentAt the time up to which every committed change and broadcast has been routed
 */
public record Status(
        Obstacle obstacle, long hinderedAt, long currentAt, long position, int sessions, int subscriptions, int loads) {
    public enum Obstacle {
        NONE,
        /** The database gave no snapshot, or stopped answering. */
        DATABASE,
        /** The round failed though the database answers. */
        ROUND,
        /** Rows of the log got no position. */
        NUMBERING
    }

    static final Status STARTING = new Status(Obstacle.DATABASE, System.nanoTime(), System.nanoTime(), 0, 0, 0, 0);

    /** The most that a committed change can have been waiting. An idle node's is up to the poll interval. */
    public Duration lag() {
        return Duration.ofNanos(System.nanoTime() - currentAt);
    }

    /** How long the present obstacle, or one after another, has lasted. */
    public Duration hinderedFor() {
        return obstacle == Obstacle.NONE ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - hinderedAt);
    }

    Status after(
            long began,
            boolean readLog,
            ReadFailure.@Nullable Kind failure,
            boolean isUnnumbered,
            long reached,
            ClientsByTenant clients) {
        Obstacle next = failure == ReadFailure.Kind.OUTAGE
                ? Obstacle.DATABASE
                : failure != null ? Obstacle.ROUND : isUnnumbered ? Obstacle.NUMBERING : Obstacle.NONE;
        return new Status(
                next,
                obstacle == Obstacle.NONE ? began : hinderedAt,
                readLog && next == Obstacle.NONE ? began : currentAt,
                reached,
                clients.sum(Clients::size),
                clients.sum(each -> each.registry.subscriptionCount()),
                clients.sum(each -> each.loads.runningCount()));
    }
}
