package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Receiver;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** One client from its {@code hello} on: its subscriptions, its replica, and the operations of its next commit. */
public final class Session {
    private final Registry registry;
    private final Audience audience;
    private final Receiver receiver;
    private final Replica replica;
    private final Map<Integer, ClientSubscription> subscriptions = new HashMap<>(2);
    private final Set<Model> rootModels = new HashSet<>(2);
    private final List<MatchSubscription> matched = new ArrayList<>();
    private List<Op> ops = new ArrayList<>();
    private boolean touched;
    private boolean wantsCursor;
    private boolean suspended = true;

    /** It starts suspended, until its first load has checked what the client has. */
    public Session(Registry registry, Audience audience, Receiver receiver) {
        this.registry = registry;
        this.audience = audience;
        this.receiver = receiver;
        this.replica = new Replica(this, registry.holders());
        registry.add(this);
    }

    public Audience audience() {
        return audience;
    }

    public Receiver receiver() {
        return receiver;
    }

    public Replica replica() {
        return replica;
    }

    public Collection<ClientSubscription> subscriptions() {
        return subscriptions.values();
    }

    /** The root models that it has had records or subscriptions of. */
    public Set<Model> rootModels() {
        return rootModels;
    }

    /** A suspended session is told nothing, so that all its records move on in one commit when it resumes. */
    public boolean isSuspended() {
        return suspended;
    }

    public void suspend() {
        // The load that resumes it replaces its subscriptions, and would not deliver these matches again.
        emitMatches();
        suspended = true;
    }

    public void resume() {
        suspended = false;
        touch();
    }

    public void emit(Op op) {
        ops.add(op);
        touch();
    }

    public void close(int sid) {
        ClientSubscription closed = subscriptions.remove(sid);
        if (closed != null) {
            closed.close();
        }
    }

    /** Has the next commit sent even if it is empty, if a subscription would resume from the log. */
    public void renewCursor() {
        if (subscriptions.values().stream()
                .anyMatch(live ->
                        live instanceof MatchSubscription && !live.request().reload())) {
            wantsCursor = true;
            touch();
        }
    }

    /** Frees all that it holds, and sends nothing more. */
    public void end() {
        suspended = true;
        replica.clear();
        subscriptions.values().forEach(ClientSubscription::close);
        subscriptions.clear();
        ops.clear();
        registry.remove(this);
    }

    /** @return whether there was anything to send */
    public boolean commit(Op.Commit commit) {
        if (!suspended) {
            emitMatches();
            replica.commit();
        }
        touched = false;
        if (suspended || (ops.isEmpty() && !wantsCursor)) {
            return false;
        }
        wantsCursor = false;
        List<Op> message = ops;
        ops = new ArrayList<>();
        message.add(commit);
        receiver.send(message);
        return true;
    }

    /** The subscription that it replaces, if any, is closed after it, so that what both use is never let go. */
    void add(ClientSubscription subscription, Set<Model> roots) {
        rootModels.addAll(roots);
        ClientSubscription replaced = subscriptions.put(subscription.sid(), subscription);
        if (replaced != null) {
            replaced.close();
        }
    }

    Map<Integer, ClientSubscription> bySid() {
        return subscriptions;
    }

    void noteInterest(Model model) {
        rootModels.add(model.root());
    }

    void noteMatches(MatchSubscription subscription) {
        matched.add(subscription);
        touch();
    }

    void touch() {
        if (!touched) {
            touched = true;
            registry.touch(this);
        }
    }

    Stream<QuerySubscription> queries() {
        return subscriptions.values().stream()
                .filter(QuerySubscription.class::isInstance)
                .map(QuerySubscription.class::cast);
    }

    private void emitMatches() {
        matched.forEach(MatchSubscription::emitMatches);
        matched.clear();
    }
}
