package io.liverecord.internal.gem;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import jakarta.json.JsonObject;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A subscription to {@code LiveRecord::ChangesChannel}: one record's updates and its end. */
final class RecordChanges extends GemSubscription {
    private final Key key;
    private GemClient.@Nullable Version known;
    private boolean isAskedFor;

    /** Once changes flow, a stage may be older than they are, and must wait for its commit. */
    private boolean isFlowing;

    private Op.@Nullable Show waiting;

    RecordChanges(Link link, Key key) {
        super(link);
        this.key = key;
    }

    @Override
    synchronized void start() {
        share.resize(1);
        link.client().watch(key);
        resume();
    }

    @Override
    void resume() {
        isFlowing = false;
        waiting = null;
        connect(Cursor.UNKNOWN, new Batch().follow(key));
    }

    /** The whole record is sent whatever {@code stale_since} says, so a wrong clock loses nothing here. */
    @Override
    synchronized void perform(JsonObject data) {
        GemProtocol.requireAction(data, "sync_record", key.model());
        if (data.containsKey("record_id") && !key.equals(key.model().parseKey(GemProtocol.idIn(data)))) {
            throw Refusal.badRequest("\"record_id\" must be the subscription's, " + key.json() + ".");
        }
        isAskedFor = true;
        resume();
    }

    @Override
    void staged(List<Op> ops) {
        for (Op op : ops) {
            if (op instanceof Op.Show show && isFlowing) {
                waiting = show;
            } else if (op instanceof Op.Show show) {
                show(show);
            }
        }
    }

    @Override
    void committed(List<Op> ops, Op.Commit commit) {
        isFlowing = true;
        Op outcome = null;
        for (Op op : ops) {
            if (op instanceof Op.Unstage && waiting != null) {
                outcome = waiting;
                waiting = null;
            } else if (op instanceof Op.Show || (op instanceof Op.Gone gone && gone.fate() != Op.Fate.RELEASE)) {
                outcome = op;
            }
        }
        if (outcome instanceof Op.Show show) {
            show(show);
        } else if (outcome instanceof Op.Gone gone && gone.fate() == Op.Fate.HIDE) {
            throw Refusal.forbidden("You may not see this " + key.model().name() + ".");
        } else if (outcome != null) {
            transmit("{\"action\":\"destroy\"}");
        }
    }

    @Override
    void release() {
        link.client().unwatch(key);
    }

    /** At first the client is taken to be current, unless another subscription sent it an older version. */
    private void show(Op.Show show) {
        GemClient.Version before = known == null ? link.client().delivered(key) : known;
        known = new GemClient.Version(show.stamp(), show.visible());
        if (isAskedFor || (before != null && before.stamp() != show.stamp())) {
            isAskedFor = false;
            transmit("update", before == null ? show.attributes() : blankingWithdrawn(show, before));
        }
    }

    /** The gem's client merges attributes, so only a null takes a value out of its store. */
    private static String blankingWithdrawn(Op.Show show, GemClient.Version before) {
        String json = show.attributes();
        if (before.visible().equals(show.visible())) {
            return json;
        }
        Set<String> kept =
                show.visible().travelling().stream().map(Attribute::label).collect(Collectors.toSet());
        return before.visible().travelling().stream()
                .map(Attribute::label)
                .filter(label -> !kept.contains(label))
                .map(label -> "," + label + "null")
                .collect(Collectors.joining("", json.substring(0, json.length() - 1), "}"));
    }
}
