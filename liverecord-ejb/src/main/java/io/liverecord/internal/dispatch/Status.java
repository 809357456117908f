package io.liverecord.internal.dispatch;

import java.time.Duration;

/**
 * How the dispatcher is doing.
 *
 * @param failing whether the last round failed
 * @param currentAt the {@link System#nanoTime} up to which every committed change has been routed
 */
public record Status(boolean failing, long currentAt, long position, int sessions, int subscriptions, int loads) {
    static final Status STARTING = new Status(true, System.nanoTime(), 0, 0, 0, 0);

    /** The most that a committed change can have been waiting. An idle node's is up to the poll interval. */
    public Duration lag() {
        return Duration.ofNanos(System.nanoTime() - currentAt);
    }

    Status after(long began, boolean readLog, boolean failed, long reached, ClientsByTenant clients) {
        return new Status(
                failed,
                readLog && !failed ? began : currentAt,
                reached,
                clients.sum(Clients::size),
                clients.sum(each -> each.registry.subscriptionCount()),
                clients.sum(each -> each.loads.runningCount()));
    }
}
