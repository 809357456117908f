package io.liverecord.internal.load;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.log.ReadFailure;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.reading.SnapshotViews;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Opening;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * What one loader does in one snapshot: about a page of work, for one or many loads. Only {@link #cancelIfOverdue} is
 * for another thread.
 */
final class LoaderTurn {
    private static final System.Logger LOG = System.getLogger(LoaderTurn.class.getName());
    /** A step that nobody wants is cancelled only after this long, since the other loads of its turn start again. */
    private static final long PATIENCE_NANOS = Duration.ofMillis(100).toNanos();

    private record Member(LoadAttempt attempt, @Nullable LoadResult result) {}

    /**
     * The step that is running.
     *
     * @param waiting all the loads that wait for it
     * @param blamed those whose fault it is if it takes too long
     * @param deadline when those will have used up their time
     */
    private record Work(List<Member> waiting, List<Member> blamed, long began, long deadline) {}

    private final SnapshotViews views;
    private final long loadNanos;
    private final long turnNanos;
    private final long began = System.nanoTime();
    private volatile @Nullable Work work;
    private volatile @Nullable Work overdue;
    private volatile boolean cancelled;
    private @Nullable Runnable canceller;

    /** @param turnTime after this long it starts no further step, because nothing is sent until the turn ends */
    LoaderTurn(SnapshotViews views, Duration loadTime, Duration turnTime) {
        this.turnNanos = turnTime.toNanos();
        this.views = views;
        this.loadNanos = loadTime.toNanos();
    }

    /** Runs the body, during which another thread may cancel the snapshot's statements. */
    void cancellably(Snapshot snapshot, SnapshotView view, Runnable body) {
        Runnable cancelStatement = snapshot.canceller();
        setCanceller(() -> {
            view.cancel();
            cancelStatement.run();
        });
        try {
            body.run();
        } finally {
            // After this the connection goes back to the pool, where a cancellation could hit anybody's statement.
            setCanceller(null);
        }
        if (cancelled) {
            throw new CancellationException("The load was cancelled.");
        }
    }

    boolean hasRoom(SharedSnapshot snapshot) {
        return snapshot.view.rows().weight() < 1 && System.nanoTime() - began < turnNanos;
    }

    /** Takes steps for as long as all these loads take the same ones. One that went on alone would hold up the rest. */
    void run(List<LoadAttempt> cohort, SharedSnapshot snapshot) {
        while (isInStep(cohort)) {
            takeStep(cohort, snapshot);
            if (!hasRoom(snapshot)) {
                return;
            }
        }
    }

    /** Tells an attempt of this turn why the turn failed. */
    LoadFailure failureOf(LoadAttempt attempt, Throwable cause) {
        Work failed = work;
        Work late = overdue;
        Member member = memberOf(attempt, late != null ? late : failed);
        Opening opening =
                member == null || member.result == null ? attempt.progress.workingOn : member.result.opening();
        if (member != null && late != null) {
            return new LoadFailure(cause, opening, Setting.LOAD_TIME);
        } else if (cancelled) {
            return new LoadFailure(new CancellationException("Another load of its turn was cancelled."), null, null);
        }
        boolean timedOut = member != null && ReadFailure.kindOf(cause) == ReadFailure.Kind.CANCELLED;
        return new LoadFailure(cause, opening, timedOut ? Setting.STATEMENT_TIME : null);
    }

    /** How long the step that failed had been running. */
    long nanosOfLastStep() {
        Work last = work;
        return last == null ? 0 : System.nanoTime() - last.began;
    }

    /** Cancels the running step if it has used up its load's time, or if nobody waits for it any more. */
    synchronized void cancelIfOverdue() {
        Work running = work;
        long now = System.nanoTime();
        if (canceller == null || running == null) {
            return;
        }
        boolean isOverdue = now - running.deadline > 0;
        List<Member> concerned = running.blamed.isEmpty() ? running.waiting : running.blamed;
        boolean isUnwanted = now - running.began > PATIENCE_NANOS
                && concerned.stream().allMatch(member -> LoadAttempt.isUnwanted(member.attempt, member.result));
        if (isOverdue || isUnwanted) {
            overdue = isOverdue ? running : overdue;
            cancelled = true;
            try {
                canceller.run();
            } catch (RuntimeException failure) {
                LOG.log(Level.DEBUG, "A statement could not be cancelled, and runs to its time limit", failure);
            }
        }
    }

    private synchronized void setCanceller(@Nullable Runnable next) {
        canceller = next;
    }

    private void takeStep(List<LoadAttempt> cohort, SharedSnapshot snapshot) {
        Set<Key> keys = new HashSet<>();
        List<Member> members = new ArrayList<>();
        for (LoadAttempt attempt : cohort) {
            LoadStep step = Objects.requireNonNull(attempt.step());
            // A page or two in all. The other loads are served by a later turn.
            if (keys.containsAll(step.keys())
                    || keys.size() < views.pageSize(step.keys().get(0).model())) {
                keys.addAll(step.keys());
                members.add(new Member(attempt, step.result()));
            }
        }
        LoadStep first = Objects.requireNonNull(cohort.get(0).step());
        boolean isOneStatement = first.topic() != LoadStep.BY_KEY && first.result() != null;
        long readingBegan = begin(members, members.size() == 1 ? members : List.of(), null);
        members.forEach(member -> member.attempt.announceStep(snapshot.view, members.size() > 1));
        snapshot.view.rows().load(keys);
        long sharedNanos = System.nanoTime() - readingBegan;
        for (Member member : members) {
            begin(members, isOneStatement ? members : List.of(member), member.result);
            member.attempt.takeStep(snapshot, sharedNanos);
        }
        work = null;
    }

    private long begin(List<Member> waiting, List<Member> blamed, @Nullable LoadResult result) {
        long now = System.nanoTime();
        long spent = result == null ? 0 : result.workNanos();
        work = new Work(waiting, blamed, now, now + loadNanos - spent);
        if (spent > loadNanos) {
            overdue = work;
            cancelled = true;
        }
        if (cancelled) {
            throw new CancellationException("The load was cancelled.");
        }
        return now;
    }

    private static @Nullable Member memberOf(LoadAttempt attempt, @Nullable Work work) {
        return work == null
                ? null
                : work.blamed.stream()
                        .filter(member -> member.attempt == attempt)
                        .findAny()
                        .orElse(null);
    }

    private static boolean isInStep(List<LoadAttempt> cohort) {
        Object topic = null;
        for (LoadAttempt attempt : cohort) {
            LoadStep step = attempt.step();
            if (step == null || attempt.abandoned || (topic != null && !topic.equals(step.topic()))) {
                return false;
            }
            topic = step.topic();
        }
        return topic != null;
    }
}
