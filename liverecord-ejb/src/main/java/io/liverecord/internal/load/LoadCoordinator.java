package io.liverecord.internal.load;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.reading.Outages;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.reading.SnapshotViews;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.subscription.Registry;
import io.liverecord.internal.subscription.Routing;
import io.liverecord.internal.sync.Batch;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The dispatcher's side of all loads: it starts them, tries them again, and joins them to the stream. */
public final class LoadCoordinator {
    private static final System.Logger LOG = System.getLogger(LoadCoordinator.class.getName());
    private static final AtomicInteger STAGE_NUMBERS = new AtomicInteger();
    private static final int MOST_STRIKES = 5;
    private static final long FIRST_RETRY_NANOS = Duration.ofMillis(100).toNanos();
    private static final int MOST_DOUBLINGS = 4;
    /** A load may fall behind by this many full rounds. Past that it starts again, and sends only differences. */
    private static final int ROUNDS_BEHIND = 10;
    /** How many rows' worth of loads join in one round, so that a crowd of them does not hold up changes. */
    private static final int JOIN_BUDGET = 50_000;

    /** The heaviest load that a round will do by itself. */
    private static final int HEAVIEST_IN_ROUND = 50_000;

    private static final int MOST_TIMES_OVERTAKEN = 3;

    final Models models;
    final Settings settings;
    final SnapshotViews views;
    final Registry registry;

    private final Loader loader;
    private final Set<Load> running = new LinkedHashSet<>();
    private final Deque<LoadAttempt> ready = new ArrayDeque<>();
    /** Loads that wait to be tried again. */
    private final List<Load> resting = new ArrayList<>();

    private ChangeHistory now = new ChangeHistory();

    public LoadCoordinator(Models models, Settings settings, SnapshotViews views, Registry registry, Loader loader) {
        this.models = models;
        this.settings = settings;
        this.views = views;
        this.registry = registry;
        this.loader = loader;
    }

    public int runningCount() {
        return running.size();
    }

    /** Whether a change to this family could concern a load that is under way. */
    public boolean mayConcern(Model root) {
        return running.stream().anyMatch(load -> load.attempt == null || load.attempt.mayConcern(root));
    }

    public boolean hasResting() {
        return !resting.isEmpty();
    }

    /**
     * Takes back what the loaders are done with. Call it before a round's snapshot, which must be later than theirs.
     *
     * @return whether any load wants a round
     */
    public boolean collect() {
        loader.drainReturned(ready);
        ready.removeIf(attempt -> !running.contains(attempt.load) || isPutOff(attempt));
        long time = System.nanoTime();
        resting.removeIf(load -> {
            boolean isDue = time - load.retryAt >= 0;
            if (isDue && running.contains(load)) {
                loader.submit(newAttempt(load));
            }
            return isDue || !running.contains(load);
        });
        return !ready.isEmpty();
    }

    /** Notes a round's changes for the loads that are under way. */
    public void record(ChangedRecords changes) {
        if (changes.isEmpty()) {
            return;
        }
        long round = settings.number(Setting.CHANGES_PER_ROUND);
        long roundsBefore = now.volume / round;
        now = now.then(changes);
        if (now.volume / round > roundsBefore) {
            running.stream()
                    .filter(load -> load.start != null && now.volume - load.start.volume > ROUNDS_BEHIND * round)
                    .forEach(Load::abandonAttempt);
        }
    }

    /** @return whether more loads wait for the next round */
    public boolean join(Routing routing, SnapshotView view) {
        LoadTurn turn = new LoadTurn(view);
        for (long spent = 0; !ready.isEmpty() && spent < JOIN_BUDGET; ) {
            spent += join(ready.remove(), routing, turn);
        }
        return !ready.isEmpty();
    }

    /** @throws Refusal if one socket may not have this many */
    public void checkRecords(int count) {
        int limit = settings.number(Setting.RECORDS_PER_SOCKET);
        if (count > limit) {
            throw Setting.tooManyRecords(limit);
        }
    }

    public void abandonAll() {
        running.forEach(Load::abandonAttempt);
    }

    Load start(SessionLoads owner, Load.Kind kind, Batch batch) {
        Load load = new Load(owner, kind, batch, STAGE_NUMBERS.incrementAndGet());
        running.add(load);
        loader.submit(newAttempt(load));
        return load;
    }

    void drop(Load load) {
        load.abandonAttempt();
        running.remove(load);
    }

    /** @return the weight of the work */
    private int join(LoadAttempt attempt, Routing routing, LoadTurn turn) {
        Load load = attempt.load;
        SessionLoads owner = load.owner;
        if (!running.contains(load) || isPutOff(attempt)) {
            return 0;
        }
        if (load.kind == Load.Kind.ADDED && owner.session.isSuspended()) {
            owner.parked.add(attempt);
            return 0;
        }
        LoadActivation joining = new LoadActivation(attempt, registry);
        int weight = joining.weight();
        if (joining.isOvertaken()) {
            joining = afterOvertaking(joining, load, turn);
            if (joining == null) {
                loader.submit(newAttempt(load));
                return weight;
            }
        }
        joining.join(routing, turn.view);
        running.remove(load);
        owner.finished(load);
        if (joining.leftDoubt()) {
            owner.refresh();
        }
        List<LoadAttempt> parked = List.copyOf(owner.parked);
        owner.parked.clear();
        return weight
                + parked.stream().mapToInt(next -> join(next, routing, turn)).sum();
    }

    /**
     * Where rights change all the time, a load that only tried again would never finish. So a light one is done once more
     * within the round, where nothing can overtake it; a heavy one in the end joins as it is, and is judged again after.
     *
     * @return null to try again
     */
    private @Nullable LoadActivation afterOvertaking(LoadActivation joining, Load load, LoadTurn turn) {
        if (++load.overtaken > 1 && joining.weight() <= HEAVIEST_IN_ROUND) {
            LoadAttempt inRound = newAttempt(load);
            inRound.runToEnd(turn);
            return new LoadActivation(inRound, registry);
        }
        return load.overtaken >= MOST_TIMES_OVERTAKEN && joining.hasCurrentValues() ? joining : null;
    }

    private LoadAttempt newAttempt(Load load) {
        LoadAttempt attempt = load.owner.newAttempt(load);
        load.attempt = attempt;
        load.start = now;
        return attempt;
    }

    private boolean isPutOff(LoadAttempt attempt) {
        Load load = attempt.load;
        if (attempt.failure == null && !attempt.abandoned) {
            return false;
        }
        load.abandonAttempt();
        load.retryAt = System.nanoTime();
        if (attempt.failure != null) {
            load.retryAt += FIRST_RETRY_NANOS << Math.min(load.failures++, MOST_DOUBLINGS);
            if (load.failures == MOST_STRIKES) {
                LOG.log(
                        Level.WARNING,
                        "A load keeps failing for " + attempt.audience.viewer(),
                        Redacted.of(attempt.failure));
            }
            if (!Outages.isPassing(attempt.failure) && ++load.strikes >= MOST_STRIKES) {
                giveUp(attempt, attempt.failure);
            }
        }
        resting.add(load);
        return true;
    }

    private static void giveUp(LoadAttempt attempt, Throwable failure) {
        LoadStep step = attempt.step();
        LoadResult found = step == null ? null : step.found();
        String what =
                found == null ? "Records" : found.opening().request().model().name();
        LOG.log(Level.ERROR, what + " could not be loaded for " + attempt.audience.viewer(), Redacted.of(failure));
        Refusal refusal =
                new Refusal(Refusal.Code.SERVER_ERROR, what + " could not be read. The server's log has the cause.");
        if (found == null) {
            attempt.load.owner.fail.accept(refusal);
        } else {
            attempt.load.givenUp.put(found.opening().sid(), refusal);
            attempt.load.strikes = 1;
        }
    }
}
