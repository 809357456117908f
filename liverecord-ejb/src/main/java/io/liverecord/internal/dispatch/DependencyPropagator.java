package io.liverecord.internal.dispatch;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.PolicyDependency;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.subscription.ChangeCause;
import io.liverecord.internal.subscription.ChangedRecords;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Spreads changes to the records whose policies depend on them, with one query per dependency and step. */
final class DependencyPropagator {
    private final List<PolicyDependency> dependencies;
    private final int limit;

    /** @param limit past this many records, a whole model is judged again instead */
    DependencyPropagator(List<PolicyDependency> dependencies, int limit) {
        this.dependencies = dependencies;
        this.limit = limit;
    }

    /** @param isWatched whether any session could care about the family with this root */
    void spread(ChangedRecords changes, Rows rows, Predicate<Model> isWatched) {
        for (ChangedRecords wave = changes; !wave.rootModels().isEmpty(); ) {
            ChangedRecords reached = new ChangedRecords();
            for (PolicyDependency dependency : dependencies) {
                Map<Key, ChangeCause> changed = wave.of(dependency.on());
                if (changed.isEmpty()) {
                    continue;
                }
                if (!canTrace(dependency, changed)) {
                    changes.invalidateVerdicts(dependency.dependent());
                } else if (matters(dependency.dependent().root(), isWatched)) {
                    trace(dependency, changed.keySet(), rows, changes, reached);
                }
            }
            changes.addAll(reached, reached.rootModels());
            wave = reached;
        }
        spreadDoubt(changes);
    }

    /** A row that holds the link itself no longer names the record that it led to before. */
    private static boolean canTrace(PolicyDependency dependency, Map<Key, ChangeCause> changed) {
        List<Association> path = dependency.path();
        return !path.isEmpty()
                && (path.get(path.size() - 1).isOwner()
                        || changed.values().stream().noneMatch(ChangeCause::mayHaveUnlinked));
    }

    private boolean matters(Model root, Predicate<Model> isWatched) {
        return isWatched.test(root)
                || dependencies.stream().anyMatch(dependency -> dependency.on().root() == root);
    }

    private void trace(PolicyDependency dependency, Set<Key> changed, Rows rows, ChangedRecords known, ChangedRecords reached) {
        List<Key> targets = changed.stream().map(key -> key.as(dependency.on())).toList();
        Set<Key> dependents = rows.reaching(dependency.dependent(), dependency.path(), targets, limit + 1);
        if (dependents.size() > limit) {
            known.invalidateVerdicts(dependency.dependent());
        } else {
            dependents.stream().filter(key -> !known.contains(key)).forEach(key -> reached.add(key, ChangeCause.REJUDGED));
        }
    }

    private void spreadDoubt(ChangedRecords changes) {
        for (boolean grew = !changes.invalidated().isEmpty(); grew; ) {
            grew = false;
            for (PolicyDependency dependency : dependencies) {
                grew |= changes.invalidated().contains(dependency.on().root()) && changes.invalidateVerdicts(dependency.dependent());
            }
        }
    }
}
