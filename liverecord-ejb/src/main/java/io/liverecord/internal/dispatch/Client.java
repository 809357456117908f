package io.liverecord.internal.dispatch;

import io.liverecord.Viewer;
import io.liverecord.internal.load.SessionLoads;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Receiver;
import io.liverecord.internal.sync.SyncSession;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A transport's handle on a session. It only passes calls to the dispatcher's thread, which owns all state. */
final class Client implements SyncSession {
    /** What a {@code hello} began. */
    record Greeted(String name, Session session, SessionLoads loads) {}

    final Viewer viewer;
    final Receiver receiver;

    @Nullable
    Greeted greeted;

    private final Consumer<Consumer<Clients>> dispatcher;

    Client(Viewer viewer, Receiver receiver, Consumer<Consumer<Clients>> dispatcher) {
        this.viewer = viewer;
        this.receiver = receiver;
        this.dispatcher = dispatcher;
    }

    @Override
    public void hello(Cursor since, String client, Batch first) {
        dispatcher.accept(clients -> clients.greet(this, client));
        post(loads -> loads.begin(since, first));
    }

    @Override
    public void submit(Batch batch) {
        post(loads -> loads.submit(batch));
    }

    @Override
    public void close(int sid) {
        post(loads -> loads.close(sid));
    }

    @Override
    public void unfollow(List<Key> keys) {
        post(loads -> loads.unfollow(keys));
    }

    @Override
    public void end() {
        dispatcher.accept(clients -> clients.end(this));
    }

    private void post(Consumer<SessionLoads> command) {
        dispatcher.accept(clients -> clients.run(this, command));
    }
}
