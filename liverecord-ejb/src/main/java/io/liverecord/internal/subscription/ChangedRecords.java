package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** What changed between two snapshots. Models and keys are those of each family's root. */
public final class ChangedRecords {
    private final Map<Model, Map<Key, ChangeCause>> byFamily = new HashMap<>();
    private final Set<Model> rewritten = new HashSet<>();
    private final Set<Model> invalidated = new HashSet<>();

    /** @return whether the record is new here */
    public boolean add(Key key, ChangeCause cause) {
        Model root = key.model().root();
        Map<Key, ChangeCause> causes = byFamily.computeIfAbsent(root, family -> new LinkedHashMap<>());
        int before = causes.size();
        causes.merge(key.as(root), cause, ChangeCause::and);
        return causes.size() > before;
    }

    /** Any of its records may have changed. */
    public void rewrite(Model model) {
        rewritten.add(model.root());
        invalidateVerdicts(model);
    }

    /** Any verdict on its records may have changed. A session that has to do with them stands still until it has all anew. */
    public boolean invalidateVerdicts(Model model) {
        return invalidated.add(model.root());
    }

    /** Takes in what concerns these families. */
    public void addAll(ChangedRecords other, Set<Model> families) {
        for (Model root : families) {
            other.of(root).forEach(this::add);
            if (other.rewritten.contains(root)) {
                rewrite(root);
            } else if (other.invalidated.contains(root)) {
                invalidateVerdicts(root);
            }
        }
    }

    public void forget(Model model) {
        byFamily.remove(model.root());
    }

    public Set<Model> rootModels() {
        return byFamily.keySet();
    }

    public Map<Key, ChangeCause> of(Model model) {
        return byFamily.getOrDefault(model.root(), Map.of());
    }

    public boolean contains(Key key) {
        Map<Key, ChangeCause> causes = of(key.model());
        return !causes.isEmpty() && causes.containsKey(key.as(key.model().root()));
    }

    public Set<Model> rewritten() {
        return rewritten;
    }

    /** Includes the rewritten ones. */
    public Set<Model> invalidated() {
        return invalidated;
    }

    public int size() {
        return byFamily.values().stream().mapToInt(Map::size).sum();
    }

    public boolean isEmpty() {
        return byFamily.isEmpty() && invalidated.isEmpty();
    }
}
