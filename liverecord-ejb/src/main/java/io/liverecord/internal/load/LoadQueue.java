package io.liverecord.internal.load;

import io.liverecord.Viewer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The attempts that wait for a loader, oldest first, in cohorts that wait for the same step. One viewer's loads get at
 * most half of the loaders at a time. Each anonymous client counts as a viewer, and all of them leave one loader free.
 */
final class LoadQueue {
    private static final int MOST_LOADS_PER_COHORT = 500;
    /**
     * A snapshot costs about as much as a small load, so in a backlog a turn serves further cohorts. It takes one for
     * every so many that wait: a load then waits for its turn's end only a part of what it has waited already.
     */
    private static final int BACKLOG_PER_FURTHER_COHORT = 8;

    private static final int MOST_FURTHER_COHORTS = 31;
    private static final Object ALL_ANONYMOUS = new Object();

    /** The attempts that one loader has taken for a turn. */
    static final class Claim {
        private final List<LoadAttempt> attempts = new ArrayList<>();
        private final Set<Object> viewers = new HashSet<>();
        /** An attempt that arrives later than this may not use the turn's snapshot, which lacks the changes in between. */
        private long lastArrival;

        private int furtherCohorts;

        List<LoadAttempt> attempts() {
            return attempts;
        }

        /** That of all its attempts. */
        @Nullable
        String tenant() {
            return attempts.get(0).tenant();
        }
    }

    /** A topic or a name, which means something else in each tenant. */
    private record OfTenant(Object what, @Nullable String tenant) {}

    private static final class Cohort {
        final Set<LoadAttempt> attempts = new LinkedHashSet<>();
        long lastArrival;
    }

    private final int loadersPerViewer;
    private final int loadersForAnonymous;
    private final Map<Object, Cohort> byTopic = new LinkedHashMap<>();
    private final Map<Object, Integer> loadersInUse = new HashMap<>();
    private long arrivals;
    private boolean dismissed;

    LoadQueue(int loaders) {
        this.loadersPerViewer = Math.max(1, loaders / 2);
        this.loadersForAnonymous = Math.max(1, loaders - 1);
    }

    synchronized void add(LoadAttempt attempt, LoadStep step) {
        Cohort cohort = byTopic.computeIfAbsent(
                attempt.runsAlone ? attempt : new OfTenant(step.topic(), attempt.tenant()), topic -> new Cohort());
        cohort.attempts.add(attempt);
        cohort.lastArrival = ++arrivals;
        notify();
    }

    synchronized void await() throws InterruptedException {
        while (oldestTopic(this::mayRun) == null && !dismissed) {
            wait();
        }
    }

    synchronized void dismiss() {
        dismissed = true;
        notifyAll();
    }

    /** The oldest cohort that may run, or null. */
    synchronized @Nullable Claim claim() {
        Object topic = oldestTopic(this::mayRun);
        if (topic == null) {
            return null;
        }
        Claim claim = new Claim();
        claim.lastArrival = arrivals;
        if (!take(topic, this::mayRun, claim).get(0).runsAlone) {
            claim.furtherCohorts = Math.min(MOST_FURTHER_COHORTS, byTopic.size() / BACKLOG_PER_FURTHER_COHORT);
        }
        return claim;
    }

    /** A further cohort for a snapshot that is open already, or none. A viewer who keeps another loader busy may be slow. */
    synchronized List<LoadAttempt> claimFurther(Claim claim) {
        Predicate<LoadAttempt> mayShare = attempt -> !attempt.runsAlone
                && Objects.equals(attempt.tenant(), claim.tenant())
                && loadersOf(viewerOf(attempt)) <= (claim.viewers.contains(viewerOf(attempt)) ? 1 : 0)
                && (claim.viewers.contains(ALL_ANONYMOUS) || mayRunAsAnonymous(attempt));
        Object topic = claim.furtherCohorts-- > 0 ? oldestTopic(mayShare) : null;
        return topic == null || cohortOf(topic).lastArrival > claim.lastArrival
                ? List.of()
                : take(topic, mayShare, claim);
    }

    synchronized void release(Claim claim) {
        claim.viewers.forEach(viewer -> loadersInUse.computeIfPresent(viewer, (same, n) -> n == 1 ? null : n - 1));
        if (!byTopic.isEmpty()) {
            notifyAll();
        }
    }

    private @Nullable Object oldestTopic(Predicate<LoadAttempt> eligible) {
        for (Map.Entry<Object, Cohort> entry : byTopic.entrySet()) {
            if (entry.getValue().attempts.stream().anyMatch(eligible)) {
                return entry.getKey();
            }
        }
        return null;
    }

    /** What is left of the cohort goes to the back. */
    private List<LoadAttempt> take(Object topic, Predicate<LoadAttempt> eligible, Claim claim) {
        Cohort cohort = cohortOf(topic);
        List<LoadAttempt> taken = cohort.attempts.stream()
                .filter(eligible)
                .limit(MOST_LOADS_PER_COHORT)
                .toList();
        taken.forEach(cohort.attempts::remove);
        byTopic.remove(topic);
        if (!cohort.attempts.isEmpty()) {
            byTopic.put(topic, cohort);
        }
        for (LoadAttempt attempt : taken) {
            charge(viewerOf(attempt), claim);
            if (isAnonymous(attempt)) {
                charge(ALL_ANONYMOUS, claim);
            }
        }
        claim.attempts.addAll(taken);
        return taken;
    }

    private void charge(Object viewer, Claim claim) {
        if (claim.viewers.add(viewer)) {
            loadersInUse.merge(viewer, 1, Integer::sum);
        }
    }

    private boolean mayRun(LoadAttempt attempt) {
        return loadersOf(viewerOf(attempt)) < loadersPerViewer && mayRunAsAnonymous(attempt);
    }

    private boolean mayRunAsAnonymous(LoadAttempt attempt) {
        return !isAnonymous(attempt) || loadersOf(ALL_ANONYMOUS) < loadersForAnonymous;
    }

    private int loadersOf(Object viewer) {
        return loadersInUse.getOrDefault(viewer, 0);
    }

    private Cohort cohortOf(Object topic) {
        return Objects.requireNonNull(byTopic.get(topic));
    }

    private static Object viewerOf(LoadAttempt attempt) {
        Viewer viewer = attempt.progress.audience.viewer();
        String name = viewer.name();
        return name == null ? attempt.receiver : new OfTenant(name, viewer.tenant());
    }

    private static boolean isAnonymous(LoadAttempt attempt) {
        return !attempt.progress.audience.viewer().isSignedIn();
    }
}
