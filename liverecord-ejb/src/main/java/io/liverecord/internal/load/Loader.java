package io.liverecord.internal.load;

import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Generations;
import io.liverecord.internal.reading.Readings;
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
    private final Readings readings;
    private final Runnable onReturn;
    private final Runnable onBehind;
    private final Waiting waiting = new Waiting();
    private final Queue<Attempt> returned = new ConcurrentLinkedQueue<>();
    private volatile long handled;

    /**
     * @param onReturn wakes the dispatcher
     * @param onBehind has the dispatcher read the log
     */
    public Loader(LogStore store, Readings readings, Runnable onReturn, Runnable onBehind) {
        this.onBehind = onBehind;
        this.store = store;
        this.readings = readings;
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
        List<Attempt> first = waiting.take();
        if (first.isEmpty()) {
            return false;
        }
        List<Attempt> all = new ArrayList<>(first);
        int further = waiting.furtherCohortsAfter(first);
        long arrivalsBefore = waiting.arrivals();
        Generations before = readings.generations();
        long handledBefore = handled;
        try {
            store.read(snapshot -> {
                Revocations revocations = Revocations.after(handledBefore, snapshot);
                Turn turn = new Turn(readings.forLoad(snapshot, before));
                run(first, revocations, turn);
                for (int i = 0; i < further && turn.hasRoom(); i++) {
                    List<Attempt> cohort = waiting.takeFurther(arrivalsBefore);
                    if (cohort.isEmpty()) {
                        break;
                    }
                    all.addAll(cohort);
                    run(cohort, revocations, turn);
                }
                turn.reading.verify();
                return turn;
            });
            all.forEach(attempt -> attempt.staging.flush(attempt.receiver));
        } catch (RuntimeException | Error failure) {
            all.forEach(attempt -> attempt.failure = failure);
        }
        all.forEach(this::submit);
        return true;
    }

    void submit(Attempt attempt) {
        if (attempt.abandoned || attempt.failure != null || attempt.receiver.isWritable()) {
            proceed(attempt);
        } else {
            attempt.receiver.whenWritable(() -> proceed(attempt));
        }
    }

    void drainReturned(Queue<Attempt> into) {
        for (Attempt attempt = returned.poll(); attempt != null; attempt = returned.poll()) {
            into.add(attempt);
        }
    }

    private void abandonRevoked(List<Attempt> attempts, Revocations revocations) {
        for (Attempt attempt : attempts) {
            if (revocations.mayConcern(attempt.audience.viewer())) {
                attempt.abandoned = true;
                onBehind.run();
            }
        }
    }

    private void proceed(Attempt attempt) {
        Step step = attempt.step();
        if (step == null || attempt.abandoned || attempt.failure != null) {
            returned.add(attempt);
            onReturn.run();
        } else {
            waiting.add(attempt, step);
        }
    }

    /** Those whose next step differs from the first one's sit out the rest of the turn. */
    private void run(List<Attempt> all, Revocations revocations, Turn turn) {
        abandonRevoked(all, revocations);
        List<Attempt> cohort = all;
        for (int i = 0; i < MOST_STEPS_PER_COHORT && turn.hasRoom(); i++) {
            cohort = inStep(cohort);
            if (cohort.isEmpty()) {
                return;
            }
            cohort = readKeys(cohort, turn);
            cohort.forEach(attempt -> attempt.takeStep(turn));
        }
    }

    private static List<Attempt> inStep(List<Attempt> attempts) {
        List<Attempt> together = new ArrayList<>();
        Object topic = null;
        for (Attempt attempt : attempts) {
            Step step = attempt.step();
            if (step != null && !attempt.abandoned && (topic == null || topic.equals(step.topic()))) {
                topic = step.topic();
                together.add(attempt);
            }
        }
        return together;
    }

    /** @return those whose keys were read; a page or two in all */
    private List<Attempt> readKeys(List<Attempt> cohort, Turn turn) {
        Set<Key> wanted = new HashSet<>();
        List<Attempt> served = new ArrayList<>();
        for (Attempt attempt : cohort) {
            List<Key> keys = Objects.requireNonNull(attempt.step()).keys();
            if (wanted.containsAll(keys)
                    || wanted.size() < readings.pageSize(keys.get(0).model())) {
                wanted.addAll(keys);
                served.add(attempt);
            }
        }
        turn.reading.rows().load(wanted);
        return served;
    }
}
