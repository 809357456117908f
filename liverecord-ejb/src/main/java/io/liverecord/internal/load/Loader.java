package io.liverecord.internal.load;

import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Generations;
import io.liverecord.internal.reading.SnapshotViews;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Takes the steps of loads, in turns of about a page. Loads that wait for the same step share its queries, so a crowd
 * that reconnects costs the database little more than one client. A load whose client is behind waits without a thread.
 */
public final class Loader {
    private static final int MOST_STEPS_PER_COHORT = 100;

    private final LogStore store;
    private final SnapshotViews views;
    private final Runnable onReturn;
    private final Runnable onBehind;
    private final LoadQueue waiting = new LoadQueue();
    private final Queue<LoadAttempt> returned = new ConcurrentLinkedQueue<>();
    private volatile long handled;

    /**
     * @param onReturn wakes the dispatcher
     * @param onBehind has the dispatcher read the log
     */
    public Loader(LogStore store, SnapshotViews views, Runnable onReturn, Runnable onBehind) {
        this.onBehind = onBehind;
        this.store = store;
        this.views = views;
        this.onReturn = onReturn;
    }

    /** Waits until there is a turn to take, or until {@link #dismiss}. */
    public void awaitWork() throws InterruptedException {
        waiting.await();
    }

    public void dismiss() {
        waiting.dismiss();
    }

    /** The dispatcher has acted on the log up to this position. */
    public void noteHandled(long position) {
        handled = position;
    }

    /** @return false if no load was waiting */
    public boolean takeTurn() {
        List<LoadAttempt> first = waiting.take();
        if (first.isEmpty()) {
            return false;
        }
        List<LoadAttempt> all = new ArrayList<>(first);
        int further = waiting.furtherCohortsAfter(first);
        long arrivalsBefore = waiting.arrivals();
        Generations before = views.generations();
        long handledBefore = handled;
        try {
            store.read(snapshot -> {
                PendingRevocations revocations = PendingRevocations.after(handledBefore, snapshot);
                LoadTurn turn = new LoadTurn(views.forLoad(snapshot, before));
                run(first, revocations, turn);
                for (int i = 0; i < further && turn.hasRoom(); i++) {
                    List<LoadAttempt> cohort = waiting.takeFurther(arrivalsBefore);
                    if (cohort.isEmpty()) {
                        break;
                    }
                    all.addAll(cohort);
                    run(cohort, revocations, turn);
                }
                turn.view.verify();
                return turn;
            });
            all.forEach(attempt -> attempt.staging.flush(attempt.receiver));
        } catch (RuntimeException | Error failure) {
            all.forEach(attempt -> attempt.failure = failure);
        }
        all.forEach(this::submit);
        return true;
    }

    void submit(LoadAttempt attempt) {
        if (attempt.abandoned || attempt.failure != null || attempt.receiver.isWritable()) {
            proceed(attempt);
        } else {
            attempt.receiver.whenWritable(() -> proceed(attempt));
        }
    }

    void drainReturned(Queue<LoadAttempt> into) {
        for (LoadAttempt attempt = returned.poll(); attempt != null; attempt = returned.poll()) {
            into.add(attempt);
        }
    }

    private void abandonRevoked(List<LoadAttempt> attempts, PendingRevocations revocations) {
        for (LoadAttempt attempt : attempts) {
            if (revocations.mayConcern(attempt.audience.viewer())) {
                attempt.abandoned = true;
                onBehind.run();
            }
        }
    }

    private void proceed(LoadAttempt attempt) {
        LoadStep step = attempt.step();
        if (step == null || attempt.abandoned || attempt.failure != null) {
            returned.add(attempt);
            onReturn.run();
        } else {
            waiting.add(attempt, step);
        }
    }

    /** Those whose next step differs from the first one's sit out the rest of the turn. */
    private void run(List<LoadAttempt> all, PendingRevocations revocations, LoadTurn turn) {
        abandonRevoked(all, revocations);
        List<LoadAttempt> cohort = all;
        for (int i = 0; i < MOST_STEPS_PER_COHORT && turn.hasRoom(); i++) {
            cohort = inStep(cohort);
            if (cohort.isEmpty()) {
                return;
            }
            cohort = readKeys(cohort, turn);
            cohort.forEach(attempt -> attempt.takeStep(turn));
        }
    }

    private static List<LoadAttempt> inStep(List<LoadAttempt> attempts) {
        List<LoadAttempt> together = new ArrayList<>();
        Object topic = null;
        for (LoadAttempt attempt : attempts) {
            LoadStep step = attempt.step();
            if (step != null && !attempt.abandoned && (topic == null || topic.equals(step.topic()))) {
                topic = step.topic();
                together.add(attempt);
            }
        }
        return together;
    }

    /** @return those whose keys were read; a page or two in all */
    private List<LoadAttempt> readKeys(List<LoadAttempt> cohort, LoadTurn turn) {
        Set<Key> wanted = new HashSet<>();
        List<LoadAttempt> served = new ArrayList<>();
        for (LoadAttempt attempt : cohort) {
            List<Key> keys = Objects.requireNonNull(attempt.step()).keys();
            if (wanted.containsAll(keys)
                    || wanted.size() < views.pageSize(keys.get(0).model())) {
                wanted.addAll(keys);
                served.add(attempt);
            }
        }
        turn.view.rows().load(wanted);
        return served;
    }
}
