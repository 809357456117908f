package io.liverecord.internal.load;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.View;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Receiver;
import io.liverecord.internal.sync.Stamp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The records that a load has had its client set aside. It outlasts an attempt, so a second one sends only differences. */
final class Staging {
    final int number;
    final Map<Key, Op.Fate> absent = new HashMap<>();
    /** What the client has or asked for by id, and this attempt has not yet come across. */
    final Set<Key> unchecked = new HashSet<>();

    private final Map<Key, Long> sent = new HashMap<>();
    private Map<Key, Long> replica = Map.of();
    private List<Op> unsent = new ArrayList<>();
    private boolean used;

    Staging(int number) {
        this.number = number;
    }

    /** The stamps of the staged records. */
    Map<Key, Long> sent() {
        return sent;
    }

    void beginAttempt(Map<Key, Long> replica, Set<Key> follows) {
        this.replica = replica;
        absent.clear();
        unchecked.clear();
        unchecked.addAll(replica.keySet());
        unchecked.addAll(sent.keySet());
        unchecked.addAll(follows);
    }

    /** @param view null when the row is gone or hidden */
    void add(Row row, @Nullable View view) {
        Key key = row.key();
        unchecked.remove(key);
        if (view == null) {
            absent.put(key, row.isGone() ? Op.Fate.DESTROY : Op.Fate.HIDE);
            return;
        }
        if (view.stamp() != sent.getOrDefault(key, replica.getOrDefault(key, Stamp.NONE))) {
            sent.put(key, view.stamp());
            unsent.add(view.put());
        }
    }

    void addOther(Op op) {
        unsent.add(op);
    }

    void flush(Receiver receiver) {
        if (!unsent.isEmpty()) {
            List<Op> page = unsent;
            unsent = new ArrayList<>();
            page.add(new Op.Stage(number));
            used = true;
            receiver.send(page);
        }
    }

    boolean isUsed() {
        return used;
    }
}
