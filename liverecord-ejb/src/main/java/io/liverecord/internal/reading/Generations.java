package io.liverecord.internal.reading;

import io.liverecord.internal.model.Model;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** How often all that was known of each family of models has been put in doubt. Work is shared only within a generation. */
public final class Generations {
    static final Generations FIRST = new Generations(Map.of());

    private final Map<Model, Integer> byRoot;

    private Generations(Map<Model, Integer> byRoot) {
        this.byRoot = byRoot;
    }

    public int of(Model model) {
        return byRoot.getOrDefault(model.root(), 0);
    }

    Generations after(Set<Model> doubtedRoots) {
        Map<Model, Integer> next = new HashMap<>(byRoot);
        doubtedRoots.forEach(root -> next.merge(root, 1, Integer::sum));
        return new Generations(next);
    }
}
