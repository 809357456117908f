package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.rights.ScopeTracker;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.ChangedRows;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.subscription.Replica;
import io.liverecord.internal.subscription.Routing;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Stamp;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes a finished load take effect, as of the round's snapshot and in the session's next commit. */
final class LoadActivation {
    /** How much of what a load read can be made current by reading the records that changed meanwhile. */
    enum Freshness {
        CURRENT,
        /** Its values can, but some of its verdicts may have changed. */
        OLD_VERDICTS,
        USELESS
    }

    private static final int WEIGHT_OF_A_LOAD = 25;

    private final Load load;
    private final LoadProgress progress;
    private final Session session;
    private final Replica replica;
    private final Routing routing;
    private final SnapshotView view;
    /** Less what the client closed meanwhile. */
    private final List<LoadResult> results;

    private final ChangedRecords missed;
    private final Freshness freshness;

    LoadActivation(Load load, LoadContext context, ScopeTracker scopes, Routing routing, SnapshotView view) {
        this.load = load;
        this.progress = Objects.requireNonNull(load.attempt).progress;
        this.session = load.session;
        this.replica = session.replica();
        this.routing = routing;
        this.view = view;
        this.results = progress.results.values().stream()
                .filter(result -> isStillWanted(result.opening()))
                .toList();
        Set<Model> roots = rootModels();
        roots.addAll(scopes.inputsOf(progress.scopes()));
        this.missed = Objects.requireNonNull(load.start).changesSince(roots);
        this.freshness = judgeFreshness(context, scopes);
    }

    Freshness freshness() {
        return freshness;
    }

    /** About how many rows activating it will touch. */
    int weight() {
        return WEIGHT_OF_A_LOAD
                + missed.size()
                + (load.kind == Load.Kind.ADDED ? load.batch.weight() : replica.size())
                + load.staging.sent().size()
                + results.stream()
                        .mapToInt(result -> result.keys().size() + result.scan().size())
                        .sum();
    }

    void activate() {
        if (load.kind != Load.Kind.ADDED) {
            session.resume();
        }
        Set<Key> unsent = unsentMatchesOfResumed();
        takeInStage();
        catchUpReplica();
        routing.activate(session, results, missed, key -> !unsent.contains(key), freshness == Freshness.CURRENT);
        answer();
    }

    private Freshness judgeFreshness(LoadContext context, ScopeTracker scopes) {
        Audience audience = session.audience();
        List<LoadResult> reusingCounts =
                results.stream().filter(result -> result.scan().reusesCount()).toList();
        if (!missed.rewritten().isEmpty()
                || lacksSubscriptions()
                || reusingCounts.stream()
                        .anyMatch(result -> !context.hasCounted().test(result.selection(), audience))
                || !scopes.adopt(audience, progress.scopes(), missed, load.knownPaths, view)) {
            return Freshness.USELESS;
        }
        boolean hasOldVerdicts = !missed.invalidated().isEmpty()
                || missed.unlisted().stream()
                        .anyMatch(records -> records.concern(progress.scopes(), view.rows(), key -> true))
                || results.stream().anyMatch(result -> routing.hasLostTrack(result, missed));
        if (!hasOldVerdicts) {
            return Freshness.CURRENT;
        }
        return reusingCounts.isEmpty() ? Freshness.OLD_VERDICTS : Freshness.USELESS;
    }

    /** A session that was suspended only after its refresh began may have gained subscriptions in between. */
    private boolean lacksSubscriptions() {
        return load.kind == Load.Kind.REFRESH
                && session.isSuspended()
                && session.subscriptions().stream()
                        .anyMatch(live -> !load.batch.openings().containsKey(live.sid()));
    }

    private boolean isStillWanted(Opening opening) {
        return load.batch.openings().get(opening.sid()) == opening;
    }

    private Set<Model> rootModels() {
        Set<Model> roots = new HashSet<>(session.rootModels());
        results.forEach(result -> roots.addAll(result.rootModels()));
        roots.addAll(load.modelsReadById);
        load.staging.sent().keySet().forEach(key -> roots.add(key.model().root()));
        return roots;
    }

    private Set<Key> unsentMatchesOfResumed() {
        return results.stream()
                .filter(result -> result.opening().isResumed() && !result.isQuery())
                .flatMap(result -> result.keys().stream())
                .filter(key -> !load.staging.sent().containsKey(key))
                .collect(Collectors.toSet());
    }

    private void takeInStage() {
        Staging staging = load.staging;
        if (staging.isUsed()) {
            session.emit(new Op.Unstage(staging.number));
        }
        staging.sent().forEach(replica::assume);
        for (Key key : load.batch.follows()) {
            replica.follow(key);
            if (!replica.has(key)) {
                replica.assume(key, Stamp.UNKNOWN);
            }
        }
        staging.absent.forEach((key, fate) -> {
            if (!missed.contains(key)) {
                replica.withdraw(key, fate);
            }
        });
    }

    private void catchUpReplica() {
        ChangedRows changed = new ChangedRows(missed, view.rows());
        List<Key> held = missed.rootModels().stream()
                .flatMap(root -> root.family().stream())
                .flatMap(model -> changed.keysOf(model).stream())
                .filter(replica::isHolding)
                .toList();
        view.rows().load(held);
        held.forEach(key -> replica.update(key, view));
    }

    private void answer() {
        load.batch.follows().stream()
                .collect(Collectors.groupingBy(Key::model))
                .forEach((model, keys) -> session.emit(new Op.Followed(model, keys)));
        if (load.kind != Load.Kind.REFRESH) {
            results.forEach(result -> session.emit(
                    new Op.Ready(result.opening().sid(), result.includes().describe())));
        }
        progress.refused.forEach((opening, refusal) -> {
            if (isStillWanted(opening)) {
                refuse(opening.sid(), refusal);
            }
        });
        load.givenUp.forEach((sid, refusal) -> {
            if (load.batch.openings().containsKey(sid)) {
                refuse(sid, refusal);
            }
        });
        load.batch.answers().forEach(session::emit);
    }

    private void refuse(int sid, Refusal refusal) {
        session.close(sid);
        session.emit(new Op.Failed(sid, refusal));
    }
}
