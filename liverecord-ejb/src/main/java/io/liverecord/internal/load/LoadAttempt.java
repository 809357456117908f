package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Receiver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One try at a load: the steps that are left. It belongs to the loaders from when it is submitted until they hand it back. */
final class LoadAttempt {
    final LoadProgress progress;
    final Receiver receiver;
    /** An attempt that follows a failure runs alone, so that one bad row fails no other load twice. */
    final boolean runsAlone;
    /** Nobody has any use for the result. */
    volatile boolean abandoned;

    @Nullable
    LoadFailure failure;

    private final Deque<LoadStep> steps;
    private final Consumer<LoadAttempt> handBack;
    private boolean hasChecked;
    private long workNanos;

    LoadAttempt(
            LoadProgress progress,
            Receiver receiver,
            List<LoadStep> firstSteps,
            boolean runsAlone,
            Consumer<LoadAttempt> handBack) {
        this.handBack = handBack;
        this.progress = progress;
        this.receiver = receiver;
        this.steps = new ArrayDeque<>(firstSteps);
        this.runsAlone = runsAlone;
    }

    @Nullable
    String tenant() {
        return progress.context.tenant();
    }

    /** Returns it to the dispatcher. */
    void handBack() {
        handBack.accept(this);
    }

    /** Null when all is done. */
    @Nullable
    LoadStep step() {
        return steps.peekFirst();
    }

    /** The time that its steps have taken, with their share of what was read for many loads at once. */
    long workNanos() {
        return workNanos;
    }

    /** Whether a step is for a client that has left, or for a subscription that was closed. */
    static boolean isUnwanted(LoadAttempt attempt, @Nullable LoadResult result) {
        return attempt.abandoned || (result != null && result.opening().isClosed());
    }

    /** @param isShared whether other loads take the step too. If none does, a slow policy is blamed on the right query */
    void announceStep(SnapshotView view, boolean isShared) {
        progress.scopes().forEach(scope -> view.scopes().reuse(progress.audience, scope.declared()));
        if (isShared) {
            steps.getFirst().announce(progress, view);
        }
    }

    /** @param sharedNanos how long it took to read the step's keys */
    void takeStep(SharedSnapshot snapshot, long sharedNanos) {
        long began = System.nanoTime();
        LoadStep step = steps.getFirst();
        LoadResult result = step.result();
        progress.workingOn = result == null ? null : result.opening();
        List<LoadStep> next = List.of();
        try {
            next = isUnwanted(this, result) ? next : step.run(progress, snapshot);
        } catch (Refusal refusal) {
            if (result == null) {
                throw refusal;
            }
            progress.refuse(result.opening(), refusal);
        }
        progress.workingOn = null;
        long spent = sharedNanos + System.nanoTime() - began;
        workNanos += spent;
        if (result != null) {
            result.addWork(spent);
        }
        steps.removeFirst();
        for (int i = next.size() - 1; i >= 0; i--) {
            steps.addFirst(next.get(i));
        }
        if (steps.isEmpty() && !hasChecked) {
            hasChecked = true;
            steps.addAll(CheckStep.first(progress));
        }
        if (!progress.noteScopes(snapshot.view.scopes().resolvedFor(progress.audience))) {
            // The viewer's rights changed between two of its pages, so it starts again.
            abandoned = true;
        }
    }

    /** Without waiting for the client, which has all but the latest differences already. */
    void runToEnd(SharedSnapshot snapshot) {
        for (LoadStep step = step(); step != null; step = step()) {
            snapshot.view.rows().load(step.keys());
            takeStep(snapshot, 0);
        }
        progress.staging.flush(receiver);
    }
}
