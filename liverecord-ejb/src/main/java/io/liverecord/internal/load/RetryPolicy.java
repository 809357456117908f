package io.liverecord.internal.load;

import io.liverecord.Viewer;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.log.ReadFailure;
import io.liverecord.internal.sync.Opening;
import java.lang.System.Logger.Level;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Decides when one load is tried again after a failure, and when the subscription that failed is refused instead. */
final class RetryPolicy {
    private static final System.Logger LOG = System.getLogger(RetryPolicy.class.getName());
    private static final int MOST_STRIKES = 5;
    private static final long FIRST_RETRY_NANOS = Duration.ofMillis(100).toNanos();
    private static final int MOST_DOUBLINGS = 4;

    private int failures;
    /** The failures that were not the database being away. */
    private int strikes;

    private int timeouts;
    private long retryAt = System.nanoTime();

    boolean isDue(long now) {
        return now - retryAt >= 0;
    }

    /** Whether its next attempt could fail others that share its snapshot. */
    boolean isSuspect() {
        return strikes > 0 || timeouts > 0;
    }

    /** @return the refusal for what failed, or null to try that again */
    @Nullable
    Refusal after(LoadFailure failure, Viewer viewer, Settings settings) {
        Opening opening = failure.opening();
        String what = opening == null ? "Records" : opening.request().model().name();
        Setting exceeded = failure.exceeded();
        if (exceeded != null && opening != null && !mayOutlast(exceeded, opening, settings)) {
            return exceeded.exceeded("Loading " + what + " took longer than "
                    + settings.duration(exceeded).toMillis() + " ms.");
        }
        retryAt = System.nanoTime() + (FIRST_RETRY_NANOS << Math.min(failures++, MOST_DOUBLINGS));
        if (failures == MOST_STRIKES) {
            LOG.log(Level.WARNING, "A load keeps failing for " + viewer, Redacted.of(failure.cause()));
        }
        if (ReadFailure.kindOf(failure.cause()) == ReadFailure.Kind.CANCELLED && exceeded != Setting.LOAD_TIME) {
            timeouts++;
        } else if (!failure.isPassing() && ++strikes >= MOST_STRIKES) {
            strikes = 1;
            LOG.log(Level.ERROR, what + " could not be loaded for " + viewer, Redacted.of(failure.cause()));
            return new Refusal(Refusal.Code.SERVER_ERROR, what + " could not be read. The server's log has the cause.");
        }
        return null;
    }

    /**
     * A subscription that was served before has probably met a lock or a crowd, and its page would be left empty. So it
     * is tried again after a statement's time is up, for as long as a load may take.
     */
    private boolean mayOutlast(Setting exceeded, Opening opening, Settings settings) {
        Duration spent = settings.duration(Setting.STATEMENT_TIME).multipliedBy(timeouts + 1L);
        return exceeded == Setting.STATEMENT_TIME
                && opening.isResumed()
                && timeouts < MOST_STRIKES
                && spent.compareTo(settings.duration(Setting.LOAD_TIME)) < 0;
    }
}
