package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Opening;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One session's loads, and the batches that wait to become one. Confined to the dispatcher's thread. */
public final class SessionLoads implements Load.Owner {
    /** Further batches wait and merge, so a burst of commands is a few loads. */
    private static final int MOST_AT_ONCE = 4;

    private final Session session;
    private final Consumer<Refusal> fail;

    private final LoadCoordinator coordinator;
    private final String client;
    private final List<Load> running = new ArrayList<>(1);
    private @Nullable Batch waiting;
    /** Where the client stands while the session is suspended. */
    private Cursor suspendedAt = Cursor.UNKNOWN;

    /** @param fail ends the session and tells the client why */
    public SessionLoads(LoadCoordinator coordinator, Session session, String client, Consumer<Refusal> fail) {
        this.coordinator = coordinator;
        this.session = session;
        this.client = client;
        this.fail = fail;
    }

    public void begin(Cursor since, Batch first) {
        suspendedAt = since;
        first.replica().forEach(session.replica()::assume);
        first.replica().clear();
        refuseSurplus(first);
        start(Load.Kind.FIRST, first);
    }

    public void submit(Batch batch) {
        List.copyOf(batch.openings().keySet()).forEach(this::close);
        refuseSurplus(batch);
        if (waiting == null) {
            waiting = batch;
        } else {
            waiting.addAll(batch);
        }
        coordinator.context().checkRecords(waiting.weight());
        startWaiting();
    }

    public void close(int sid) {
        session.close(sid);
        forEachBatch(batch -> {
            Opening opening = batch.openings().remove(sid);
            if (opening != null) {
                opening.close();
            }
        });
    }

    public void unfollow(List<Key> keys) {
        keys.forEach(session.replica()::unfollow);
        forEachBatch(batch -> batch.unfollow(keys));
    }

    /** Stops the session's changes until all that it has is read again, so that it moves on in one commit. */
    public void suspendAndRefresh(Cursor at) {
        if (!session.isSuspended()) {
            session.suspend();
            suspendedAt = at;
        }
        refresh();
    }

    /** A refresh that is under way finds out for itself that it was overtaken. */
    @Override
    public void refresh() {
        if (running.stream().allMatch(load -> load.kind == Load.Kind.ADDED)) {
            start(Load.Kind.REFRESH, new Batch());
        }
    }

    public void end() {
        running.forEach(coordinator::drop);
        running.clear();
        waiting = null;
        session.end();
    }

    @Override
    public List<LoadStep> prepare(Load load) {
        if (load.kind == Load.Kind.REFRESH) {
            load.batch.openings().clear();
            session.subscriptions().forEach(live -> load.batch.open(live.reopen()));
        }
        Map<Key, Long> replica =
                load.kind == Load.Kind.ADDED ? Map.of() : session.replica().stamps();
        load.staging.beginAttempt(replica, load.batch.follows());

        List<LoadStep> steps = new ArrayList<>();
        List<Opening> openings = load.batch.openings().values().stream()
                .filter(opening -> !load.givenUp.containsKey(opening.sid()))
                .toList();
        steps.add(new PlanStep(openings, session.isSuspended() ? suspendedAt : null));
        if (load.kind == Load.Kind.FIRST && !suspendedAt.equals(Cursor.UNKNOWN)) {
            steps.add(new ReceiptStep(client, suspendedAt.position(), 0));
        }
        return steps;
    }

    @Override
    public void fail(Refusal refusal) {
        fail.accept(refusal);
    }

    @Override
    public void finished(Load load) {
        running.remove(load);
        startWaiting();
    }

    private void startWaiting() {
        Batch next = waiting;
        if (next != null && running.size() < MOST_AT_ONCE) {
            waiting = null;
            start(Load.Kind.ADDED, next);
        }
    }

    private void start(Load.Kind kind, Batch batch) {
        running.add(coordinator.start(this, session, kind, batch));
    }

    private void forEachBatch(Consumer<Batch> action) {
        running.forEach(load -> action.accept(load.batch));
        if (waiting != null) {
            action.accept(waiting);
        }
    }

    private void refuseSurplus(Batch batch) {
        int limit = coordinator.context().settings().number(Setting.SUBSCRIPTIONS_PER_SOCKET);
        int taken = session.subscriptions().size()
                + (waiting == null ? 0 : waiting.openings().size())
                + running.stream()
                        .filter(load -> load.kind != Load.Kind.REFRESH)
                        .mapToInt(load -> load.batch.openings().size())
                        .sum();
        List<Integer> surplus = batch.openings().keySet().stream()
                .skip(Math.max(0, limit - taken))
                .toList();
        for (int sid : surplus) {
            batch.openings().remove(sid);
            batch.answers().add(new Op.Failed(sid, Setting.tooManySubscriptions(limit)));
        }
    }
}
