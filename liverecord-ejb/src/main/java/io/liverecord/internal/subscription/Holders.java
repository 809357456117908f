package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Reading;
import io.liverecord.internal.reading.Row;
import java.util.HashMap;
import java.util.Map;

/** Who holds each record, across the node. */
final class Holders {
    private final Map<Model, Map<Key, Holding>> firsts = new HashMap<>();

    /** All the holdings of a record share one key, which weighs more than a holding. */
    Holding add(Session session, Key key) {
        Map<Key, Holding> byKey = firsts.computeIfAbsent(key.model(), model -> new HashMap<>());
        Holding first = byKey.get(key);
        Holding holding = new Holding(session, first == null ? key : first.key);
        byKey.put(holding.key, holding);
        holding.next = first;
        if (first != null) {
            first.previous = holding;
        }
        return holding;
    }

    void remove(Holding holding) {
        Holding next = holding.next;
        if (next != null) {
            next.previous = holding.previous;
        }
        if (holding.previous != null) {
            holding.previous.next = next;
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
        return firsts.getOrDefault(key.model(), Map.of()).containsKey(key);
    }

    void update(Row row, Reading reading) {
        Holding holding = firsts.getOrDefault(row.key().model(), Map.of()).get(row.key());
        for (; holding != null; holding = holding.next) {
            if (!holding.session.isSuspended()) {
                holding.session.replica().visit(holding, row, reading);
            }
        }
    }
}
