package io.liverecord.internal.health;

import io.liverecord.internal.config.Settings;
import io.liverecord.internal.dispatch.RunningEngine;
import io.liverecord.internal.syncchannel.BehindNotices;
import java.lang.System.Logger.Level;

/** Says once that the node is behind, and once that it has caught up. Its thread must be one that never waits for the database. */
public final class StallWatch {
    private static final System.Logger LOG = System.getLogger(StallWatch.class.getName());

    private final RunningEngine engine;
    private final Settings settings;
    private final BehindNotices notices;
    private boolean isBehind;

    public StallWatch(RunningEngine engine, Settings settings, BehindNotices notices) {
        this.engine = engine;
        this.settings = settings;
        this.notices = notices;
    }

    public void tick() {
        if (!engine.hasStarted()) {
            return;
        }
        String stall = Condition.of(engine.status(), engine.isAlive(), settings).stall();
        if (isBehind != (stall != null)) {
            isBehind = stall != null;
            LOG.log(
                    Level.WARNING,
                    isBehind
                            ? "This node is behind, and its clients have been told: " + stall
                            : "This node has caught up");
            notices.set(isBehind);
        }
    }
}
