package io.liverecord.internal.health;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.dispatch.Status;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Whether a node makes progress, and is fit to be given clients.
 *
 * @param overdue for how long changes may have been waiting that should have been sent
 * @param stall why the node is behind, or null if it is not
 */
public record Condition(
        boolean database,
        boolean dispatcher,
        Duration lag,
        Duration overdue,
        @Nullable String stall) {
    /** Longer than a deadlock, a lost connection or a large transaction holds a node up. */
    private static final Duration BEHIND_AFTER = Duration.ofSeconds(5);

    /** A node that is merely busy should keep its clients, since moving them would make the others busy too. */
    private static final Duration UNFIT_AFTER = Duration.ofSeconds(30);

    public static Condition of(Status status, boolean threadsAreAlive, Settings settings) {
        Duration lag = status.lag();
        Duration pastPoll = lag.minus(settings.duration(Setting.LOG_POLL_INTERVAL));
        Duration overdue = pastPoll.compareTo(status.hinderedFor()) > 0 ? pastPoll : status.hinderedFor();
        return new Condition(
                status.obstacle() != Status.Obstacle.DATABASE,
                threadsAreAlive,
                lag,
                overdue,
                overdue.compareTo(BEHIND_AFTER) > 0 ? reason(status.obstacle()) : null);
    }

    boolean isReady() {
        return database && dispatcher && overdue.compareTo(UNFIT_AFTER) <= 0;
    }

    private static String reason(Status.Obstacle obstacle) {
        return switch (obstacle) {
            case DATABASE -> "the database does not answer";
            case ROUND -> "its rounds keep failing";
            case NUMBERING -> "the update log cannot be numbered";
            case NONE -> "its dispatcher is held up, by a lock, a silent database or a slow policy";
        };
    }
}
