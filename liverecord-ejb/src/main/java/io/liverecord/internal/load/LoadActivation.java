package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.ChangedRows;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.subscription.Registry;
import io.liverecord.internal.subscription.Replica;
import io.liverecord.internal.subscription.Routing;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Stamp;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes a finished load take effect, as of the round's snapshot and in the session's next commit. */
final class LoadActivation {
    private static final int WEIGHT_OF_A_LOAD = 25;

    private final LoadAttempt attempt;
    private final Load load;
    private final Registry registry;
    private final Session session;
    private final Replica replica;
    /** Less what the client closed meanwhile. */
    private final List<LoadResult> loaded;

    private final ChangedRecords missed;

    LoadActivation(LoadAttempt attempt, Registry registry) {
        this.attempt = attempt;
        this.load = attempt.load;
        this.registry = registry;
        this.session = load.owner.session;
        this.replica = session.replica();
        this.loaded = attempt.found.values().stream()
                .filter(found -> isStillWanted(found.opening()))
                .toList();
        this.missed = Objects.requireNonNull(load.start).changesSince(rootModels());
    }

    int weight() {
        return WEIGHT_OF_A_LOAD
                + missed.size()
                + (load.kind == Load.Kind.ADDED ? load.batch.weight() : replica.size())
                + load.staging.sent.size()
                + loaded.stream()
                        .mapToInt(found -> found.keys().size() + found.census().size())
                        .sum();
    }

    /** Whether something happened during the load that reading some records again cannot make up for. */
    boolean isOvertaken() {
        return !hasCurrentValues() || !missed.invalidated().isEmpty();
    }

    /** Whether all but its verdicts can be brought up to date. */
    boolean hasCurrentValues() {
        return missed.rewritten().isEmpty()
                && loaded.stream()
                        .noneMatch(found ->
                                found.census().isSkipped() && !registry.hasCounted(found.topic(), session.audience()));
    }

    void join(Routing routing, SnapshotView view) {
        if (load.kind != Load.Kind.ADDED) {
            session.resume();
        }
        Set<Key> unsent = unsentOfResumedFeeds();
        takeInStage();
        catchUpReplica(view);
        routing.join(session, loaded, missed, key -> !unsent.contains(key));
        answer();
    }

    /** Whether it joined with verdicts that may be out of date. */
    boolean leftDoubt() {
        return !missed.invalidated().isEmpty();
    }

    private boolean isStillWanted(Opening opening) {
        return load.batch.openings().get(opening.sid()) == opening;
    }

    private Set<Model> rootModels() {
        Set<Model> roots = new HashSet<>(session.rootModels());
        loaded.forEach(found -> roots.addAll(found.rootModels()));
        load.batch.follows().forEach(key -> roots.add(key.model().root()));
        roots.addAll(load.staging.sent.rootModels());
        return roots;
    }

    private Set<Key> unsentOfResumedFeeds() {
        return loaded.stream()
                .filter(found ->
                        found.opening().isResumed() && found.opening().request().kind() != Request.Kind.QUERY)
                .flatMap(found -> found.keys().stream())
                .filter(key -> load.staging.sent.stampOf(key) == Stamp.NONE)
                .collect(Collectors.toSet());
    }

    private void takeInStage() {
        Staging staging = load.staging;
        if (staging.isUsed()) {
            session.emit(new Op.Unstage(staging.number));
        }
        replica.assume(staging.sent);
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

    private void catchUpReplica(SnapshotView view) {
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
            loaded.forEach(found -> session.emit(
                    new Op.Ready(found.opening().sid(), found.includes().describe())));
        }
        attempt.refused.forEach((opening, refusal) -> {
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
