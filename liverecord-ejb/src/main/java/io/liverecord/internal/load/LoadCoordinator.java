package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.rights.ScopeTracker;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.RoundLimits;
import io.liverecord.internal.subscription.Routing;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Opening;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The dispatcher's side of all loads: it starts them, tries them again, and activates the finished ones in a round. */
public final class LoadCoordinator {
    private static final AtomicInteger STAGE_NUMBERS = new AtomicInteger();
    /** A load may fall behind by this many full rounds. Past that it starts again, and sends only differences. */
    private static final int ROUNDS_BEHIND = 10;
    /** How many rows' worth of loads one round activates or repeats, so that a crowd of them does not hold up changes. */
    private static final int ROWS_PER_ROUND = 50_000;

    private static final int MOST_TIMES_OVERTAKEN = 3;

    private final LoadContext context;
    private final ScopeTracker scopes;
    private final Loader loader;
    private final RoundLimits limits;
    /** By their present attempts. */
    private final Map<LoadAttempt, Load> running = new LinkedHashMap<>();

    /** The loaders add to it. */
    private final Queue<LoadAttempt> returned = new ConcurrentLinkedQueue<>();

    private final Deque<Load> finished = new ArrayDeque<>();
    /** Finished loads that may not take effect while their session is suspended. */
    private final Map<Session, List<Load>> parked = new HashMap<>();

    private final List<Load> awaitingRetry = new ArrayList<>();
    private ChangeHistory now = new ChangeHistory();
    /** What the present round has spent on repeating overtaken loads. */
    private long repeatNanos;

    public LoadCoordinator(LoadContext context, ScopeTracker scopes, Loader loader, RoundLimits limits) {
        this.context = context;
        this.scopes = scopes;
        this.loader = loader;
        this.limits = limits;
    }

    public LoadContext context() {
        return context;
    }

    public int runningCount() {
        return running.size();
    }

    /** Whether a change to this root model could concern a load that is under way. */
    public boolean mayConcern(Model root) {
        return running.values().stream().anyMatch(load -> load.mayConcern(root));
    }

    public boolean hasFinished() {
        return !finished.isEmpty();
    }

    public boolean awaitsRetry() {
        return !awaitingRetry.isEmpty();
    }

    /**
     * Takes back what the loaders are done with. Call it before a round's snapshot, which must be later than theirs.
     *
     * @return whether any load wants a round
     */
    public boolean collect() {
        for (LoadAttempt attempt = returned.poll(); attempt != null; attempt = returned.poll()) {
            Load load = running.get(attempt);
            if (load != null) {
                finished.add(load);
            }
        }
        finished.removeIf(load -> !isUsable(load));
        long time = System.nanoTime();
        awaitingRetry.removeIf(load -> {
            boolean isDue = load.retries.isDue(time);
            if (isDue && isRunning(load)) {
                loader.submit(newAttempt(load));
            }
            return isDue || !isRunning(load);
        });
        return !finished.isEmpty();
    }

    /** Notes a round's changes for the loads that are under way. */
    public void record(ChangedRecords changes) {
        if (changes.isEmpty()) {
            return;
        }
        long round = limits.rows();
        long roundsBefore = now.volume / round;
        now = now.then(changes);
        if (now.volume / round > roundsBefore) {
            running.values().stream()
                    .filter(load -> load.start != null && now.volume - load.start.volume > ROUNDS_BEHIND * round)
                    .forEach(Load::abandonAttempt);
        }
    }

    /** @return whether more loads wait for the next round */
    public boolean activateFinished(Routing routing, SnapshotView view) {
        SharedSnapshot snapshot = new SharedSnapshot(view);
        repeatNanos = 0;
        finished.stream()
                .flatMap(load -> Objects.requireNonNull(load.attempt).progress.scopes().stream())
                .forEach(scope -> scope.answers().keySet().forEach(view.scopes()::expect));
        for (long spent = 0; !finished.isEmpty() && spent < ROWS_PER_ROUND; ) {
            spent += activate(finished.remove(), routing, snapshot);
        }
        return !finished.isEmpty();
    }

    public void abandonAll() {
        running.values().forEach(Load::abandonAttempt);
    }

    Load start(Load.Owner owner, Session session, Load.Kind kind, Batch batch) {
        Load load = new Load(owner, session, kind, batch, STAGE_NUMBERS.incrementAndGet());
        loader.submit(newAttempt(load));
        return load;
    }

    /** For a session that ends. */
    void drop(Load load) {
        load.abandonAttempt();
        running.remove(load.attempt);
        parked.remove(load.session);
    }

    /** @return the weight of the work */
    private int activate(Load load, Routing routing, SharedSnapshot snapshot) {
        if (!isUsable(load)) {
            return 0;
        }
        if (load.kind == Load.Kind.ADDED && load.session.isSuspended()) {
            parked.computeIfAbsent(load.session, first -> new ArrayList<>(1)).add(load);
            return 0;
        }
        LoadActivation activation = new LoadActivation(load, context, scopes, routing, snapshot.view);
        int weight = activation.weight();
        if (activation.freshness() != LoadActivation.Freshness.CURRENT) {
            activation = afterOvertaking(activation, load, routing, snapshot);
            if (activation == null) {
                loader.submit(newAttempt(load));
                return weight;
            }
        }
        activation.activate();
        running.remove(load.attempt);
        load.owner.finished(load);
        if (activation.freshness() != LoadActivation.Freshness.CURRENT) {
            load.owner.refresh();
        }
        List<Load> released = Objects.requireNonNullElse(parked.remove(load.session), List.of());
        return weight
                + released.stream()
                        .mapToInt(next -> activate(next, routing, snapshot))
                        .sum();
    }

    /**
     * Where rights change all the time, a load that only tried again would never finish. So a quick one is done once more
     * within the round, where nothing can overtake it. A slow one in the end takes effect as it is, and is repeated after.
     *
     * @return null to try again
     */
    private @Nullable LoadActivation afterOvertaking(
            LoadActivation overtaken, Load load, Routing routing, SharedSnapshot snapshot) {
        long lastNanos = Objects.requireNonNull(load.attempt).workNanos();
        boolean isQuick = overtaken.weight() <= ROWS_PER_ROUND && repeatNanos + lastNanos <= limits.nanos();
        if (++load.overtaken > 1 && isQuick) {
            LoadAttempt inRound = newAttempt(load);
            inRound.runToEnd(snapshot);
            repeatNanos += inRound.workNanos();
            LoadActivation repeated = new LoadActivation(load, context, scopes, routing, snapshot.view);
            return repeated.freshness() == LoadActivation.Freshness.CURRENT ? repeated : null;
        }
        boolean isUsable = overtaken.freshness() == LoadActivation.Freshness.OLD_VERDICTS;
        return load.overtaken >= MOST_TIMES_OVERTAKEN && isUsable ? overtaken : null;
    }

    private LoadAttempt newAttempt(Load load) {
        running.remove(load.attempt);
        LoadProgress progress = new LoadProgress(context, load.session.audience(), load.staging);
        LoadAttempt attempt = new LoadAttempt(
                progress, load.session.receiver(), load.owner.prepare(load), load.retries.isSuspect(), returned::add);
        load.modelsReadById = Stream.concat(load.staging.sent().keySet().stream(), load.batch.follows().stream())
                .map(key -> key.model().root())
                .collect(Collectors.toSet());
        load.attempt = attempt;
        load.start = now;
        load.knownPaths = scopes.knownPaths();
        running.put(attempt, load);
        return attempt;
    }

    private boolean isRunning(Load load) {
        return running.containsKey(load.attempt);
    }

    /** Whether a load that came back from the loaders can take effect. If it failed, this arranges for another try. */
    private boolean isUsable(Load load) {
        LoadAttempt attempt = Objects.requireNonNull(load.attempt);
        LoadFailure failure = attempt.failure;
        if (!isRunning(load) || (failure == null && !attempt.abandoned)) {
            return isRunning(load);
        }
        load.abandonAttempt();
        awaitingRetry.add(load);
        Refusal refusal = failure == null
                ? null
                : load.retries.after(failure, load.session.audience().viewer(), context.settings());
        Opening failed = failure == null ? null : failure.opening();
        if (refusal != null && failed != null) {
            load.givenUp.put(failed.sid(), refusal);
        } else if (refusal != null) {
            load.owner.fail(refusal);
        }
        return false;
    }
}
