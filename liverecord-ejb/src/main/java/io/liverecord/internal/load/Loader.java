package io.liverecord.internal.load;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.reading.SnapshotViews;
import io.liverecord.internal.subscription.LoadResult;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Takes the steps of loads, in turns of about a page, on any number of threads. Loads that wait for the same step share
 * its queries, so a crowd that reconnects costs the database little more than one client. A load whose client is behind
 * waits without a thread.
 */
public final class Loader {
    private static final Duration SEARCH_TIME = Duration.ofSeconds(1);

    private final LogStore store;
    private final SnapshotViews views;
    private final Duration loadTime;
    private final Duration turnTime;
    private final Runnable onReturn;
    private final Runnable onBehind;
    private final LoadQueue queue;
    private final SlowQueries slowQueries = new SlowQueries();
    private final Set<LoaderTurn> turns = ConcurrentHashMap.newKeySet();
    private volatile long handled;

    /**
     * @param turnTime how long a turn goes on taking further steps in its snapshot
     * @param onReturn wakes the dispatcher
     * @param onBehind has the dispatcher read the log
     */
    public Loader(
            LogStore store,
            SnapshotViews views,
            Settings settings,
            Duration turnTime,
            Runnable onReturn,
            Runnable onBehind) {
        this.turnTime = turnTime;
        this.store = store;
        this.views = views;
        this.loadTime = settings.duration(Setting.LOAD_TIME);
        this.queue = new LoadQueue(settings.number(Setting.CONCURRENT_LOADS));
        this.onReturn = onReturn;
        this.onBehind = onBehind;
    }

    public SlowQueries slowQueries() {
        return slowQueries;
    }

    /** Waits until there is a turn to take, or until {@link #dismiss}. */
    public void awaitWork() throws InterruptedException {
        queue.await();
    }

    public void dismiss() {
        queue.dismiss();
    }

    /** The dispatcher has acted on the log up to this position. */
    public void noteHandled(long position) {
        handled = position;
    }

    /** Cancels the steps that have run out of time or lost their clients. It may wait for the database. */
    public void cancelOverdue() {
        turns.forEach(LoaderTurn::cancelIfOverdue);
    }

    /** @return false if no load was waiting */
    public boolean takeTurn() {
        LoadQueue.Claim claim = queue.claim();
        if (claim == null) {
            return false;
        }
        LoaderTurn turn = new LoaderTurn(views, loadTime, turnTime);
        long handledBefore = handled;
        AtomicReference<SnapshotView> opened = new AtomicReference<>();
        turns.add(turn);
        try {
            store.read(snapshot -> {
                snapshot.switchTo(claim.tenant());
                SnapshotView view = views.forLoad(snapshot);
                opened.set(view);
                turn.cancellably(snapshot, view, () -> run(turn, claim, view, handledBefore));
                view.verify();
                return view;
            });
            claim.attempts().forEach(attempt -> attempt.progress.staging.flush(attempt.receiver));
        } catch (RuntimeException | Error failure) {
            if (views.unreadable().learnFrom(failure, opened.get(), SEARCH_TIME)) {
                // They start again at once and without blame, since they will not meet that row again.
                claim.attempts().forEach(attempt -> attempt.abandoned = true);
            } else {
                claim.attempts().forEach(attempt -> fail(attempt, turn, failure));
            }
        } finally {
            turns.remove(turn);
            queue.release(claim);
        }
        claim.attempts().forEach(this::submit);
        return true;
    }

    void submit(LoadAttempt attempt) {
        if (attempt.abandoned || attempt.failure != null || attempt.receiver.isWritable()) {
            proceed(attempt);
        } else {
            attempt.receiver.whenWritable(() -> proceed(attempt));
        }
    }

    private void run(LoaderTurn turn, LoadQueue.Claim claim, SnapshotView view, long handledBefore) {
        PendingRevocations revocations = PendingRevocations.after(handledBefore, view.snapshot());
        SharedSnapshot snapshot = new SharedSnapshot(view);
        List<LoadAttempt> cohort = List.copyOf(claim.attempts());
        while (!cohort.isEmpty()) {
            for (LoadAttempt attempt : cohort) {
                if (revocations.mayConcern(attempt.progress.audience.viewer())) {
                    attempt.abandoned = true;
                    onBehind.run();
                }
            }
            turn.run(cohort.stream().filter(attempt -> !attempt.abandoned).toList(), snapshot);
            cohort = turn.hasRoom(snapshot) ? queue.claimFurther(claim) : List.of();
        }
    }

    private void fail(LoadAttempt attempt, LoaderTurn turn, Throwable cause) {
        LoadFailure failure = turn.failureOf(attempt, cause);
        attempt.failure = failure;
        LoadResult result = attempt.progress.results.get(failure.opening());
        if (result != null && failure.exceeded() != null) {
            result.addWork(turn.nanosOfLastStep());
            slowQueries.note(result, true);
        }
    }

    private void proceed(LoadAttempt attempt) {
        LoadStep step = attempt.step();
        if (step != null && !attempt.abandoned && attempt.failure == null) {
            queue.add(attempt, step);
            return;
        }
        if (step == null) {
            attempt.progress.results.values().forEach(result -> slowQueries.note(result, false));
        }
        attempt.handBack();
        onReturn.run();
    }
}
