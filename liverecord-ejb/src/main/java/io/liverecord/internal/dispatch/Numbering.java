package io.liverecord.internal.dispatch;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.log.LogStore;
import java.lang.System.Logger.Level;

/**
 * Has the log numbered, and notices when that gets nowhere. Rounds deliver unnumbered changes too, but broadcasts wait
 * for their positions, and nothing is pruned.
 */
final class Numbering {
    private static final System.Logger LOG = System.getLogger(Numbering.class.getName());

    private final LogStore store;
    private boolean hasFailed;
    private boolean isStuck;

    Numbering(LogStore store) {
        this.store = store;
    }

    void run() {
        try {
            store.number();
            hasFailed = false;
        } catch (RuntimeException failure) {
            LOG.log(hasFailed ? Level.DEBUG : Level.WARNING, "The log could not be numbered", Redacted.of(failure));
            hasFailed = true;
        }
    }

    /** Call it with the round that followed. Waiting in vain for the head's lock is no failure, and shows only here. */
    void judge(LogTail before, LogTail after) {
        boolean hasWork =
                hasFailed || !after.early().isEmpty() || !after.flooded().isEmpty();
        isStuck = hasWork && before.cursor().equals(after.cursor());
    }

    boolean hasFailed() {
        return hasFailed;
    }

    boolean isStuck() {
        return isStuck;
    }
}
