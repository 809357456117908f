package io.liverecord.internal.load;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The attempts that wait for a loader, oldest first, in cohorts that wait for the same step. */
final class LoadQueue {
    private static final int MOST_LOADS_PER_COHORT = 500;

    /**
     * A snapshot costs about as much as a small load, so in a backlog a turn serves further cohorts. It takes one for
     * every so many that wait: a load then waits for its turn's end only a part of what it has waited already.
     */
    private static final int BACKLOG_PER_FURTHER_COHORT = 8;

    private static final int MOST_FURTHER_COHORTS = 31;

    private static final class Cohort {
        final List<LoadAttempt> attempts = new ArrayList<>();
        long lastArrival;
    }

    private final Map<Object, Cohort> byTopic = new LinkedHashMap<>();
    private long arrivals;
    private boolean dismissed;

    synchronized void add(LoadAttempt attempt, LoadStep step) {
        Cohort cohort = byTopic.computeIfAbsent(attempt.runsAlone ? attempt : step.topic(), topic -> new Cohort());
        cohort.attempts.add(attempt);
        cohort.lastArrival = ++arrivals;
        notify();
    }

    synchronized void await() throws InterruptedException {
        while (byTopic.isEmpty() && !dismissed) {
            wait();
        }
    }

    synchronized void dismiss() {
        dismissed = true;
        notifyAll();
    }

    /** How many more cohorts may share the snapshot of one that was just taken. */
    synchronized int furtherCohortsAfter(List<LoadAttempt> first) {
        return shares(first) ? Math.min(MOST_FURTHER_COHORTS, byTopic.size() / BACKLOG_PER_FURTHER_COHORT) : 0;
    }

    /** How many attempts have been added so far. */
    synchronized long arrivals() {
        return arrivals;
    }

    /** Empty if none waits. */
    synchronized List<LoadAttempt> take() {
        if (byTopic.isEmpty()) {
            return List.of();
        }
        Object topic = byTopic.keySet().iterator().next();
        Cohort oldest = byTopic.remove(topic);
        List<LoadAttempt> first = oldest.attempts.subList(0, Math.min(oldest.attempts.size(), MOST_LOADS_PER_COHORT));
        List<LoadAttempt> taken = List.copyOf(first);
        first.clear();
        if (!oldest.attempts.isEmpty()) {
            byTopic.put(topic, oldest);
        }
        return taken;
    }

    /**
     * The oldest cohort, if it may use a snapshot that is open already. One that came after the snapshot may not: it
     * would miss the changes in between.
     *
     * @param arrivalsBefore {@link #arrivals} before the snapshot was taken
     */
    synchronized List<LoadAttempt> takeFurther(long arrivalsBefore) {
        if (byTopic.isEmpty()) {
            return List.of();
        }
        Cohort oldest = byTopic.values().iterator().next();
        return oldest.lastArrival <= arrivalsBefore && shares(oldest.attempts) ? take() : List.of();
    }

    private static boolean shares(List<LoadAttempt> cohort) {
        return !cohort.get(0).runsAlone;
    }
}
