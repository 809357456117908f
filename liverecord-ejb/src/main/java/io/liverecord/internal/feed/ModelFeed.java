package io.liverecord.internal.feed;

import io.liverecord.Viewer;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Receiver;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Stamp;
import io.liverecord.internal.sync.SyncSession;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One viewer's feed of one stream: a session with a query per reporting model, whose first load is not passed on. The
 * engine thus knows which records the viewer could see, and that alone lets it report a deletion.
 */
public final class ModelFeed {
    /** Called on the dispatcher's thread, so it must not block. */
    public interface Listener {
        /** Every transaction that commits from now on is reported. */
        default void started() {}

        /** The feed now keeps track of this many records. Throws a {@link Refusal} to end it. */
        default void holds(int records) {}

        void message(String json);

        /** The feed has ended. */
        void failed(Refusal reason);
    }

    private record Version(long stamp, @Nullable String attributes) {
        static final Version GONE = new Version(Stamp.NONE, null);
    }

    private final ModelFeeds node;
    private final List<Filter> filters;
    private final Viewer viewer;
    private final Listener listener;
    private final Map<Key, Long> stamps = new HashMap<>();
    private final Drafts drafts = new Drafts();
    private volatile boolean muted;
    private volatile boolean closed;
    private @Nullable SyncSession session;

    ModelFeed(ModelFeeds node, List<Filter> filters, Viewer viewer, boolean sendsContent, Listener listener) {
        this.node = node;
        this.filters = filters;
        this.viewer = viewer;
        this.listener = listener;
        this.muted = !sendsContent;
    }

    public synchronized void close() {
        closed = true;
        if (session != null) {
            session.end();
        }
    }

    /** Names what the viewer has, so that after a resync the engine reports the difference. */
    synchronized void connect() {
        if (closed) {
            return;
        }
        Batch batch = new Batch();
        for (int i = 0; i < filters.size(); i++) {
            batch.open(new Opening(i + 1, Request.of(filters.get(i)), false));
        }
        batch.replica().putAll(stamps);
        session = node.engine.connect(viewer, new Line());
        session.hello(Cursor.UNKNOWN, "", batch);
    }

    /** Returns whether nothing is left to wait for. */
    boolean sendDue() {
        for (Message message : drafts.take(draft -> closed || node.isDue(draft))) {
            if (!closed) {
                listener.message(message.json(node.namesActor));
            }
        }
        return drafts.isEmpty();
    }

    private void commit(Map<Key, Version> versions, Op.Commit commit) {
        List<Change> changes = new ArrayList<>();
        versions.forEach((key, version) -> {
            Long before = version.stamp() == Stamp.NONE ? stamps.remove(key) : stamps.put(key, version.stamp());
            if (!muted && version.stamp() != (before == null ? Stamp.NONE : before)) {
                changes.add(new Change(key, before == null, version.attributes()));
            }
        });
        listener.holds(stamps.size());
        if (muted) {
            muted = false;
            listener.started();
        }
        drafts.add(changes, node.originsOf(commit), node.nanoTime.getAsLong());
        if (!sendDue()) {
            node.wake(this);
        }
    }

    /** One session's operations. Stages come from the loaders' threads, and all else from the dispatcher's. */
    private final class Line implements Receiver {
        private final Map<Integer, Map<Key, Version>> stages = new HashMap<>(2);

        @Override
        public void send(List<Op> ops) {
            if (closed) {
                return;
            }
            try {
                Op last = ops.get(ops.size() - 1);
                Map<Key, Version> versions = read(ops);
                if (last instanceof Op.Commit commit) {
                    commit(versions, commit);
                } else if (last instanceof Op.Resync) {
                    connect();
                }
            } catch (Refusal refusal) {
                close();
                listener.failed(refusal);
            }
        }

        @Override
        public boolean isWritable() {
            return true;
        }

        @Override
        public void whenWritable(Runnable task) {
            task.run();
        }

        private synchronized Map<Key, Version> read(List<Op> ops) {
            Map<Key, Version> versions = new LinkedHashMap<>();
            for (Op op : ops) {
                if (op instanceof Op.Show show) {
                    versions.put(show.key(), new Version(show.stamp(), muted ? null : show.attributes()));
                } else if (op instanceof Op.Gone gone) {
                    versions.put(gone.key(), Version.GONE);
                } else if (op instanceof Op.Stage stage) {
                    stages.computeIfAbsent(stage.number(), first -> new LinkedHashMap<>())
                            .putAll(versions);
                } else if (op instanceof Op.Unstage unstage) {
                    versions.putAll(stages.getOrDefault(unstage.number(), Map.of()));
                    stages.remove(unstage.number());
                } else if (op instanceof Op.Failed failed) {
                    throw failed.refusal();
                }
            }
            return versions;
        }
    }
}
