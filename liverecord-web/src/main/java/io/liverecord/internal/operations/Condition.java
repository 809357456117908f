package io.liverecord.internal.operations;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.dispatch.Status;
import java.time.Duration;

/** Whether a node is fit to be given clients. */
record Condition(boolean database, boolean dispatcher, Duration lag, boolean keepsUp) {
    private static final Duration TOLERATED_LAG = Duration.ofSeconds(30);

    static Condition of(Status status, boolean threadsAreAlive, Settings settings) {
        Duration lag = status.lag();
        Duration tolerated = TOLERATED_LAG.plus(settings.duration(Setting.LOG_POLL_INTERVAL));
        return new Condition(!status.failing(), threadsAreAlive, lag, lag.compareTo(tolerated) <= 0);
    }

    boolean isReady() {
        return database && dispatcher && keepsUp;
    }
}
