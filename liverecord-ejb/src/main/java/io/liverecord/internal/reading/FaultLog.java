package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.model.Key;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The failures of the application's own code on this node: logged sparingly, and not repeated where they do harm. */
final class FaultLog {
    private static final System.Logger LOG = System.getLogger(FaultLog.class.getName());
    private static final long QUIET_NANOS = Duration.ofSeconds(10).toNanos();
    private static final int MOST_QUARANTINED = 10_000;

    private final Map<String, Long> lastLogged = new ConcurrentHashMap<>();
    private final Map<Key, Set<Viewer>> quarantined = new ConcurrentHashMap<>();

    /** Logs a kind of failure at most once in a while, since a broken policy fails for every record and viewer. */
    void report(String kind, String detail, Throwable failure) {
        long now = System.nanoTime();
        long logged = lastLogged.merge(
                kind + failure.getClass().getName(), now, (last, next) -> next - last < QUIET_NANOS ? last : next);
        if (logged == now) {
            LOG.log(Level.ERROR, kind + detail, Redacted.of(failure));
        }
    }

    /** Hides a record without asking, until it changes: its policy's failure dooms the transaction that reads it. */
    void quarantine(Key rootKey, Viewer viewer) {
        if (quarantined.size() >= MOST_QUARANTINED) {
            quarantined.clear();
        }
        quarantined
                .computeIfAbsent(rootKey, key -> ConcurrentHashMap.newKeySet())
                .add(viewer);
    }

    boolean hasQuarantine() {
        return !quarantined.isEmpty();
    }

    boolean isQuarantined(Key rootKey, Viewer viewer) {
        return quarantined.getOrDefault(rootKey, Set.of()).contains(viewer);
    }

    void clearQuarantine(Set<Key> rootKeys) {
        quarantined.keySet().removeIf(rootKeys::contains);
    }
}
