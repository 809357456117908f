package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.log.ReadFailure;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Damage;
import io.liverecord.internal.query.RowsFailure;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows that this node cannot turn into entities, though the database answers. Reads leave them out, so they are
 * hidden from everyone until they are mended. A record whose policy loads such a row is hidden only from the viewers
 * for whom it does. A row that becomes unreadable or readable is news, which a round routes
 * like a change. Thread-safe.
 */
public final class UnreadableRows {
    /** @param isCreation whether the row could not be read when it was created, so that feeds have yet to tell of it */
    public record News(Key key, boolean isCreation) {}

    private static final System.Logger LOG = System.getLogger(UnreadableRows.class.getName());

    /** With more than this the mapping is wrong, and not some rows. Queries that meet further ones fail. */
    private static final int MOST_ROWS = 10_000;

    /** A viewer whose own row is bad fails on every record. Past this their queries fail, and leave room for others. */
    private static final int MOST_PER_VIEWER = 500;

    private static final int MOST_NAMED = 20;
    private static final int MOST_RETRIED_AT_ONCE = 1_000;
    private static final long RETRY_WORK_NANOS = Duration.ofMillis(50).toNanos();
    private static final long REST_PER_WORK = 10;
    private static final long FIRST_RETRY_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long LONGEST_RETRY_NANOS = Duration.ofSeconds(30).toNanos();
    private static final long SINGLY_NANOS = Duration.ofMinutes(10).toNanos();

    /** @param viewer null for a row that nobody can read */
    private record Subject(Key rootKey, @Nullable Viewer viewer) {}

    private static final class Entry {
        final Key key;
        final RowTrials.Conditions conditions;
        long waitNanos = FIRST_RETRY_NANOS;
        long retryAt = System.nanoTime() + FIRST_RETRY_NANOS;
        boolean hasChanged;
        boolean isCreation;

        Entry(Key key, RowTrials.Conditions conditions) {
            this.key = key;
            this.conditions = conditions;
        }
    }

    private final RowTrials trials;
    private final Map<Subject, Entry> entries = new HashMap<>();
    private final Set<Model> brittle = new HashSet<>();
    private final List<News> news = new ArrayList<>();
    private boolean readsSingly;
    private long singlyUntil;
    private long restsUntil = System.nanoTime();
    private volatile Damage damage = Damage.NONE;

    UnreadableRows(RowTrials trials) {
        this.trials = trials;
    }

    Damage damage() {
        return damage;
    }

    /**
     * Looks for the rows that made a snapshot fail. Call it after that snapshot has ended.
     *
     * @param view null if the snapshot failed before it had one
     * @param patience how long it goes on looking for more rows than one
     * @return whether the next snapshot will steer around something that this one did not
     */
    @SuppressWarnings("ReferenceEquality") // Each finding makes a new object.
    public boolean learnFrom(Throwable failure, @Nullable SnapshotView view, Duration patience) {
        if (view == null || !(failure instanceof ReadFailure) || ReadFailure.kindOf(failure) != ReadFailure.Kind.DATA) {
            return false;
        }
        RowsFailure suspects = failure.getCause() instanceof RowsFailure rows ? rows : null;
        Viewer viewer = suspects == null ? null : suspects.viewer();
        RowTrials.Conditions conditions =
                new RowTrials.Conditions(view.snapshot().tenant(), viewer);
        List<Key> keys = (suspects == null ? view.rows().keysRead() : suspects.keys())
                .stream()
                        .distinct()
                        .filter(key ->
                                !damage.isUnreadable(key) && !(viewer != null && damage.isUnjudgeable(key, viewer)))
                        .toList();
        RowTrials.Findings findings = trials.sift(keys, conditions, damage, System.nanoTime() + patience.toNanos());
        if (!findings.unreadable().isEmpty()) {
            add(findings.unreadable(), conditions);
        } else if (suspects != null && suspects.keys().isEmpty()) {
            markBrittle(suspects.model());
        } else if (damage == view.rows().damage()
                && findings.readable().size() == keys.size()
                && LazyLoads.failedIn(failure)) {
            // No row fails alone, so a lazy load has fetched a bad row that nobody had asked for.
            readSingly();
        }
        return damage != view.rows().damage();
    }

    /** Has the rows that were written tried again soon. */
    public synchronized void noteChanges(Predicate<Key> mayHaveChanged, Predicate<Key> wasCreated) {
        entries.forEach((subject, entry) -> {
            entry.hasChanged |= mayHaveChanged.test(subject.rootKey);
            entry.isCreation |= wasCreated.test(subject.rootKey);
        });
    }

    public synchronized boolean awaitsRetry() {
        return entries.values().stream().anyMatch(entry -> entry.hasChanged);
    }

    /** Tries some rows again: those that changed, and now and then the others, whose cause may lie in another row. */
    public void retry() {
        long began = System.nanoTime();
        List<Entry> due = due(began);
        if (!due.isEmpty()) {
            List<Key> keys = due.stream().map(entry -> entry.key).toList();
            conclude(due, trials.sift(keys, due.get(0).conditions, damage, began + RETRY_WORK_NANOS), began);
        }
    }

    public synchronized boolean hasNews() {
        return !news.isEmpty();
    }

    /** It stays news until {@link #told}, since a round can fail. */
    public synchronized List<News> news(int most) {
        return List.copyOf(news.subList(0, Math.min(most, news.size())));
    }

    public synchronized void told(List<News> first) {
        news.subList(0, first.size()).clear();
    }

    private synchronized void add(Map<Key, Throwable> found, RowTrials.Conditions conditions) {
        List<Key> added = new ArrayList<>();
        Viewer viewer = conditions.viewer();
        long room = roomFor(viewer);
        for (Key key : found.keySet()) {
            if (added.size() < room
                    && entries.putIfAbsent(subjectOf(key, viewer), new Entry(key, conditions)) == null) {
                added.add(key);
                news.add(new News(key, false));
            }
        }
        if (added.isEmpty()) {
            return;
        }
        if (viewer == null) {
            added.forEach(key -> brittle.add(key.model().root()));
        }
        publish();
        String message = viewer == null
                ? named(added) + " cannot be read though the database answers, and is hidden from everyone until mended"
                : "The policy for " + named(added) + " needs a row that cannot be read, and so hides from " + viewer;
        LOG.log(Level.ERROR, message, Redacted.of(Objects.requireNonNull(found.get(added.get(0)))));
    }

    private long roomFor(@Nullable Viewer viewer) {
        long rows =
                entries.keySet().stream().filter(each -> each.viewer == null).count();
        if (viewer == null) {
            return MOST_ROWS - rows;
        }
        long own = entries.keySet().stream()
                .filter(each -> viewer.equals(each.viewer))
                .count();
        return Math.min(MOST_PER_VIEWER - own, MOST_ROWS - (entries.size() - rows));
    }

    private synchronized void markBrittle(Model model) {
        if (brittle.add(model.root())) {
            publish();
        }
    }

    private synchronized void readSingly() {
        singlyUntil = System.nanoTime() + SINGLY_NANOS;
        if (!readsSingly) {
            readsSingly = true;
            publish();
            LOG.log(
                    Level.WARNING,
                    "A lazy load met a row that cannot be read, so for a while lazy loads fetch one row each");
        }
    }

    /** Rows that were found by the same trial, those that have waited longest first. */
    private synchronized List<Entry> due(long now) {
        if (readsSingly && now - singlyUntil > 0) {
            readsSingly = false;
            publish();
        }
        if (entries.isEmpty() || now - restsUntil < 0) {
            return List.of();
        }
        List<Entry> due = entries.values().stream()
                .filter(entry -> entry.hasChanged || now - entry.retryAt >= 0)
                .sorted(Comparator.comparing((Entry entry) -> !entry.hasChanged)
                        .thenComparingLong(entry -> entry.retryAt - now))
                .toList();
        return due.stream()
                .filter(entry -> entry.conditions.equals(due.get(0).conditions))
                .limit(MOST_RETRIED_AT_ONCE)
                .toList();
    }

    private synchronized void conclude(List<Entry> tried, RowTrials.Findings findings, long began) {
        long now = System.nanoTime();
        Set<Key> mended = new HashSet<>(findings.readable());
        for (Entry entry : tried) {
            if (mended.contains(entry.key)) {
                entries.remove(subjectOf(entry.key, entry.conditions.viewer()));
                news.add(new News(entry.key, entry.isCreation));
            } else if (findings.unreadable().isEmpty() || findings.unreadable().containsKey(entry.key)) {
                entry.hasChanged = false;
                entry.waitNanos = Math.min(2 * entry.waitNanos, LONGEST_RETRY_NANOS);
                entry.retryAt = now + entry.waitNanos;
            }
        }
        if (mended.isEmpty()) {
            // The dispatcher does this work, and most of its time belongs to the rows that can be read.
            restsUntil = now + REST_PER_WORK * Math.min(now - began, RETRY_WORK_NANOS);
            return;
        }
        publish();
        LOG.log(Level.INFO, named(findings.readable()) + " can be read again, or is gone");
        // They may have been unreadable because of a row that is now mended.
        entries.values().forEach(entry -> entry.retryAt = now);
    }

    private void publish() {
        Map<Model, Set<Key>> unreadable = new HashMap<>();
        Map<Key, Set<Viewer>> unjudgeable = new HashMap<>();
        for (Subject subject : entries.keySet()) {
            if (subject.viewer == null) {
                unreadable
                        .computeIfAbsent(subject.rootKey.model(), first -> new HashSet<>())
                        .add(subject.rootKey);
            } else {
                unjudgeable
                        .computeIfAbsent(subject.rootKey, first -> new HashSet<>())
                        .add(subject.viewer);
            }
        }
        damage = new Damage(unreadable, unjudgeable, Set.copyOf(brittle), readsSingly, Set.of());
    }

    private static Subject subjectOf(Key key, @Nullable Viewer viewer) {
        return new Subject(key.as(key.model().root()), viewer);
    }

    private static String named(Collection<Key> keys) {
        return keys.stream().limit(MOST_NAMED).map(Key::toString).collect(Collectors.joining(", "))
                + (keys.size() > MOST_NAMED ? " and " + (keys.size() - MOST_NAMED) + " more" : "");
    }
}
