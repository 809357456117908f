package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What changed between two snapshots. A model with subclasses is known here by its root, the topmost entity class. */
public final class ChangedRecords {
    private final Map<Model, Map<Key, ChangeCause>> byRoot = new HashMap<>();
    private final List<AffectedRecords> unlisted = new ArrayList<>(0);
    private final Set<Model> rewritten = new HashSet<>();
    private final Set<Model> invalidated = new HashSet<>();

    /** @return whether the record is new here */
    public boolean add(Key key, ChangeCause cause) {
        Model root = key.model().root();
        Map<Key, ChangeCause> causes = byRoot.computeIfAbsent(root, none -> new LinkedHashMap<>());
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

    /** Any verdict on these records may have changed, and only those that sessions relied on are listed here. */
    public void addUnlisted(AffectedRecords records) {
        unlisted.add(records);
    }

    public List<AffectedRecords> unlisted() {
        return unlisted;
    }

    /** Whether any record of this model was or may have been written or judged anew. */
    public boolean touches(Model model) {
        return !of(model).isEmpty() || rewritten.contains(model.root());
    }

    /** Takes in what concerns these root models. */
    public void addAll(ChangedRecords other, Set<Model> roots) {
        other.unlisted.stream()
                .filter(records -> roots.contains(records.model().root()))
                .forEach(unlisted::add);
        for (Model root : roots) {
            other.of(root).forEach(this::add);
            if (other.rewritten.contains(root)) {
                rewrite(root);
            } else if (other.invalidated.contains(root)) {
                invalidateVerdicts(root);
            }
        }
    }

    public void forget(Model model) {
        byRoot.remove(model.root());
    }

    public Set<Model> rootModels() {
        return byRoot.keySet();
    }

    public Map<Key, ChangeCause> of(Model model) {
        return byRoot.getOrDefault(model.root(), Map.of());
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
        return byRoot.values().stream().mapToInt(Map::size).sum();
    }

    public boolean isEmpty() {
        return byRoot.isEmpty() && invalidated.isEmpty() && unlisted.isEmpty();
    }
}
