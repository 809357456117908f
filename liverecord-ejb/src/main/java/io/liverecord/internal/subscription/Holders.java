package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who holds each record, across the node. */
final class Holders {
    private final Map<Model, Map<Key, Holding>> firsts = new HashMap<>();

    /** Those whose holdings are not listed. */
    private final Set<Replica> asked = new LinkedHashSet<>();

    /** The listed holdings of a record share one key, which can weigh more than a holding. */
    Holding add(Session session, Key key) {
        Holding first = firstOf(key);
        Holding holding = new Holding(session, first == null ? key : first.key);
        add(holding);
        return holding;
    }

    void add(Holding holding) {
        Holding first = firsts.computeIfAbsent(holding.key.model(), model -> new HashMap<>())
                .put(holding.key, holding);
        holding.next = first;
        if (first != null) {
            first.previous = holding;
        }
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

    void ask(Replica replica) {
        asked.add(replica);
    }

    void stopAsking(Replica replica) {
        asked.remove(replica);
    }

    boolean hasAny(Model model) {
        return firsts.containsKey(model) || asked.stream().anyMatch(replica -> replica.mayHold(model));
    }

    boolean has(Key key) {
        return firstOf(key) != null || asked.stream().anyMatch(replica -> replica.isHolding(key));
    }

    void update(Row row, SnapshotView view) {
        for (Holding holding = firstOf(row.key()); holding != null; holding = holding.next) {
            holding.session.replica().visit(holding, row, view);
        }
        for (Replica replica : asked) {
            replica.visit(row, view);
        }
    }

    private @Nullable Holding firstOf(Key key) {
        return firsts.getOrDefault(key.model(), Map.of()).get(key);
    }
}
