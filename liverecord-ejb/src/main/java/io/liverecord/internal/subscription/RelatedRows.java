package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Links from records to related ones, both ways. They are remembered because the log does not say what a row once named. */
final class RelatedRows {
    private final Map<Key, Set<Key>> targets = new HashMap<>();
    private final Map<Key, Set<Key>> sources = new HashMap<>();

    Set<Key> sourcesOf(Key target) {
        return sources.getOrDefault(target, Set.of());
    }

    void link(Key source, Key target) {
        targets.computeIfAbsent(source, key -> new HashSet<>(2)).add(target);
        sources.computeIfAbsent(target, key -> new HashSet<>(2)).add(source);
    }

    void relink(Key source, Set<Key> newTargets) {
        unlinkSource(source);
        newTargets.forEach(target -> link(source, target));
    }

    /** @return its former targets */
    Set<Key> unlinkSource(Key source) {
        return unlink(source, targets, sources);
    }

    void unlinkTarget(Key target) {
        unlink(target, sources, targets);
    }

    private static Set<Key> unlink(Key key, Map<Key, Set<Key>> forward, Map<Key, Set<Key>> backward) {
        Set<Key> others = forward.remove(key);
        if (others == null) {
            return Set.of();
        }
        for (Key other : others) {
            backward.computeIfPresent(other, (same, keys) -> keys.remove(key) && keys.isEmpty() ? null : keys);
        }
        return others;
    }
}
