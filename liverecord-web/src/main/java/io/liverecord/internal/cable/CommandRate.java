package io.liverecord.internal.cable;

import io.liverecord.internal.config.Setting;

/** A bucket that holds five seconds of commands, so that a page may open all its subscriptions at once. */
final class CommandRate {
    private static final int BURST_SECONDS = 5;

    private final int perSecond;
    private final Time time;
    private double left;
    private long filledAt;

    CommandRate(int perSecond, Time time) {
        this.perSecond = perSecond;
        this.time = time;
        this.left = burst();
        this.filledAt = time.steadyMillis();
    }

    /** @throws io.liverecord.internal.Refusal if the bucket is empty */
    void spend(double commands) {
        long now = time.steadyMillis();
        left = Math.min(burst(), left + (now - filledAt) / 1000.0 * perSecond) - commands;
        filledAt = now;
        if (left < 0) {
            throw Setting.COMMANDS_PER_SECOND.exceeded(
                    "The client sent more than " + perSecond + " commands a second.");
        }
    }

    private double burst() {
        return (double) perSecond * BURST_SECONDS;
    }
}
