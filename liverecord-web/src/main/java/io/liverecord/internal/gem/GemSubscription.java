package io.liverecord.internal.gem;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.cable.Frames;
import io.liverecord.internal.feedchannel.RecordAllowance;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Receiver;
import io.liverecord.internal.sync.SyncSession;
import jakarta.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A subscription with a session of its own. It is confirmed at that session's first commit, when the policy has spoken
 * and no change can be missed. The connection's other commands go on meanwhile, so many subscriptions share one query.
 */
abstract sealed class GemSubscription implements CableSubscription permits Matches, RecordChanges {
    record Link(GemProtocol protocol, CableConnection connection, GemClient client, String identifier) {}

    final Link link;
    final RecordAllowance.Share share;

    private @Nullable Line line;
    private boolean accepted;
    private boolean confirmed;
    private boolean ended;

    GemSubscription(Link link) {
        this.link = link;
        this.share = link.client().allowance.share();
    }

    /** Calls {@link #connect}. */
    abstract void start();

    /** Calls {@link #connect}, so as to go on where the last session stopped. */
    abstract void resume();

    abstract void staged(List<Op> ops);

    abstract void committed(List<Op> ops, Op.Commit commit);

    /** Called without the lock, as it may read the log. */
    abstract void perform(JsonObject data);

    abstract void release();

    @Override
    public final void receive(JsonObject data) {
        try {
            perform(data);
        } catch (Refusal refusal) {
            throw GemProtocol.reword(refusal);
        }
    }

    @Override
    public final synchronized boolean isPending() {
        return !confirmed;
    }

    @Override
    public final synchronized void close() {
        if (!ended) {
            ended = true;
            hangUp();
            share.release();
            release();
        }
    }

    /** Replaces the session. A loader may still send for the old one, which is not heard. */
    final synchronized void connect(Cursor since, Batch first) {
        hangUp();
        if (!ended) {
            line = new Line();
            line.session.hello(since, "", first);
        }
    }

    final synchronized @Nullable SyncSession session() {
        return line == null ? null : line.session;
    }

    final void transmit(String json) {
        link.connection().sendMessage(link.identifier(), json);
    }

    final void transmit(String action, String attributes) {
        transmit("{\"action\":\"" + action + "\",\"attributes\":" + attributes + "}");
    }

    private void hangUp() {
        if (line != null) {
            line.session.end();
            line = null;
        }
    }

    private synchronized void hear(Line from, List<Op> ops) {
        if (!from.equals(line)) {
            return;
        }
        try {
            for (Op op : ops) {
                if (op instanceof Op.Failed failed) {
                    throw failed.refusal();
                }
            }
            Op last = ops.get(ops.size() - 1);
            if (last instanceof Op.Commit commit) {
                committed(ops, commit);
                accept();
            } else if (last instanceof Op.Stage) {
                staged(ops);
            } else {
                resume();
            }
        } catch (Refusal refusal) {
            close();
            link.connection().reject(link.identifier(), this, GemProtocol.reword(refusal));
        }
    }

    private void accept() {
        if (!accepted) {
            accepted = true;
            // In order with the client's commands, so that a repeated subscribe is not confirmed twice.
            link.connection().execute(0, this::confirm);
        }
    }

    private synchronized void confirm() {
        if (!ended) {
            confirmed = true;
            link.connection().send(Frames.confirmation(link.identifier()));
        }
    }

    private final class Line implements Receiver {
        final SyncSession session =
                link.protocol().engine().connect(link.connection().viewer(), this);

        @Override
        public void send(List<Op> ops) {
            hear(this, ops);
        }

        @Override
        public boolean isWritable() {
            return link.connection().isWritable();
        }

        @Override
        public void whenWritable(Runnable task) {
            link.connection().whenWritable(task);
        }
    }
}
