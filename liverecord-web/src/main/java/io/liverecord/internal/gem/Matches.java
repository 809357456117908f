package io.liverecord.internal.gem;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.SyncSession;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A subscription to {@code LiveRecord::PublicationsChannel} or {@code AutoloadsChannel}: the records that match. */
final class Matches extends GemSubscription {
    private static final int LIVE = 1;
    private static final int MOST_LOADS = 8;

    private final Request live;

    /** The unanswered {@code sync_records}, by sid. */
    private final Map<Integer, Request> loads = new LinkedHashMap<>();

    /** What the session follows for having matched. */
    private final Set<Key> matched = new HashSet<>();

    private int lastSid = LIVE;

    /** Where a new session would have to go on. Null while the client is owed nothing. */
    private @Nullable Cursor cursor;

    Matches(Link link, Request live) {
        super(link);
        this.live = live;
    }

    @Override
    synchronized void start() {
        resume();
    }

    @Override
    void resume() {
        Batch batch = new Batch().open(new Opening(LIVE, live, cursor != null));
        loads.forEach((sid, request) -> batch.open(new Opening(sid, request, !request.reload())));
        connect(cursor == null ? Cursor.UNKNOWN : cursor, batch);
    }

    @Override
    void perform(JsonObject data) {
        GemProtocol.requireAction(data, "sync_records", live.model());
        JsonValue staleSince = data.getOrDefault("stale_since", JsonValue.NULL);
        JsonValue where = data.getOrDefault("where", live.where());
        if (staleSince.equals(JsonValue.NULL)) {
            reload(where);
        } else {
            catchUp(where, link.protocol().cursorAt(staleSince));
        }
    }

    /** The protocol has no whole transactions, so a page need not wait, and the client's pace limits the load's. */
    @Override
    void staged(List<Op> ops) {
        for (Op op : ops) {
            if (op instanceof Op.Show show) {
                deliver(show);
            }
        }
    }

    @Override
    void committed(List<Op> ops, Op.Commit commit) {
        boolean isStart = cursor == null && loads.isEmpty();
        cursor = commit.cursor();
        if (isStart) {
            skip(ops);
            return;
        }
        Map<Key, Op.Show> shown = new LinkedHashMap<>();
        Map<Integer, Set<Key>> matches = new HashMap<>();
        for (Op op : ops) {
            if (op instanceof Op.Show show) {
                shown.put(show.key(), show);
            } else if (op instanceof Op.Match match) {
                matches.computeIfAbsent(match.sid(), sid -> new LinkedHashSet<>())
                        .addAll(match.keys());
            } else if (op instanceof Op.Gone gone) {
                shown.remove(gone.key());
                forgetUnlessHidden(gone);
            }
        }
        // A record that changed but matches no longer is a matter for its own subscription.
        shown.values().stream()
                .filter(show -> matches.values().stream().anyMatch(keys -> keys.contains(show.key())))
                .forEach(this::deliver);
        share.resize(matched.size());
        for (Op op : ops) {
            if (op instanceof Op.Ready ready) {
                finish(ready.sid(), matches.getOrDefault(ready.sid(), Set.of()));
            }
        }
    }

    @Override
    void release() {
        matched.forEach(link.client()::forget);
        matched.clear();
    }

    /** What was committed before the confirmation may be in the page already, and a create would then throw. */
    private void skip(List<Op> ops) {
        SyncSession session = session();
        for (Op op : ops) {
            if (session != null && op instanceof Op.Match match) {
                session.unfollow(match.keys());
            }
        }
    }

    private synchronized void reload(JsonValue where) {
        Opening opening = addLoad(where, true);
        SyncSession session = session();
        if (session != null) {
            session.submit(new Batch().open(opening));
        }
    }

    private synchronized void catchUp(JsonValue where, Cursor since) {
        if (!where.equals(live.where())) {
            addLoad(where, false);
        }
        // Never later than the session stands, or a fast clock would lose what is committed while it is replaced.
        if (cursor == null || since.position() <= cursor.position()) {
            cursor = since;
        }
        resume();
    }

    private Opening addLoad(JsonValue where, boolean reload) {
        if (loads.size() >= MOST_LOADS) {
            throw Refusal.badRequest("This subscription has " + MOST_LOADS + " unanswered \"sync_records\" already.");
        }
        Request request = Request.feed(live.kind(), live.model(), where, reload);
        loads.put(++lastSid, request);
        return new Opening(lastSid, request, false);
    }

    private void finish(int sid, Set<Key> keys) {
        Request load = loads.remove(sid);
        SyncSession session = session();
        if (load == null || session == null) {
            return;
        }
        session.close(sid);
        if (load.reload()) {
            transmit(keys.stream()
                    .map(Key::json)
                    .collect(Collectors.joining(",", "{\"action\":\"afterReload\",\"recordIds\":[", "]}")));
        }
    }

    private void deliver(Op.Show show) {
        boolean isFirst = matched.add(show.key());
        share.resize(matched.size());
        boolean isAutoload = live.kind() == Request.Kind.AUTOLOAD;
        // The gem's client throws on a create for a record that it holds.
        if (isAutoload || (isFirst && !link.client().holds(show.key()))) {
            link.client().deliver(show.key(), new GemClient.Version(show.stamp(), show.visible()));
            transmit(isAutoload ? "createOrUpdate" : "create", show.attributes());
        }
    }

    /** A hidden record stays in the client's store, and the session goes on following it. */
    private void forgetUnlessHidden(Op.Gone gone) {
        if (gone.fate() != Op.Fate.HIDE) {
            matched.remove(gone.key());
            link.client().forget(gone.key());
        }
    }
}
