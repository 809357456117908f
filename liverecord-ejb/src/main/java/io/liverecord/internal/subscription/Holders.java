package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who holds each record, across the node. */
final class Holders {
    private final Map<Model, Map<Key, Holding>> firsts = new HashMap<>();

    /** The holdings of a record share one key, which can weigh more than a holding. */
    Holding add(Session session, Key key) {
        Holding first = firstOf(key);
        Holding holding = new Holding(session, first == null ? key : first.key);
        firsts.computeIfAbsent(key.model(), model -> new HashMap<>()).put(holding.key, holding);
        holding.next = first;
        if (first != null) {
            first.previous = holding;
        }
        return holding;
    }

    void remove(Holding holding) {
        Holding previous = holding.previous;
        Holding next = holding.next;
        holding.previous = null;
        holding.next = null;
        if (next != null) {
            next.previous = previous;
        }
        if (previous != null) {
            previous.next = next;
            return;
        }
        firsts.computeIfPresent(holding.key.model(), (model, byKey) -> {
            byKey.compute(holding.key, (key, first) -> next);
            return byKey.isEmpty() ? null : byKey;
        });
    }

    boolean hasAny(Model model) {
        return firsts.containsKey(model);
    }

    boolean has(Key key) {
        return firstOf(key) != null;
    }

    void update(Row row, SnapshotView view) {
        for (Holding holding = firstOf(row.key()); holding != null; holding = holding.next) {
            holding.session.replica().visit(holding, row, view);
        }
    }

    private @Nullable Holding firstOf(Key key) {
        return firsts.getOrDefault(key.model(), Map.of()).get(key);
    }
}
