package io.liverecord.internal.rights;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.PolicyDependency;
import io.liverecord.internal.subscription.ChangedRecords;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which models' policies depend on which, directly or through others. A path in a scope is a dependency too, whether or
 * not the policy declares it. Those are learned as the scopes appear.
 */
final class PolicyGraph {
    private final List<PolicyDependency> dependencies = new ArrayList<>();
    private final Map<Model, Set<Model>> withDependents = new HashMap<>();
    private final Map<Model, Set<Model>> scopeInputs = new HashMap<>();
    private final Map<Association, Set<Model>> inverseSteps = new LinkedHashMap<>();

    PolicyGraph(List<PolicyDependency> declared) {
        declared.forEach(this::add);
        for (PolicyDependency dependency : declared) {
            List<Association> path = dependency.path();
            Association last = path.isEmpty() ? null : path.get(path.size() - 1);
            if (last != null && !last.isOwner()) {
                noteScopeInput(dependency.dependent(), last.target());
            } else if (last != null && last.isMany() && path.size() > 1) {
                noteScopeInput(dependency.dependent(), last.source());
            }
        }
    }

    /**
     * Makes the paths of a scope dependencies of its model.
     *
     * @return the model at the end of each path, with how many dependencies there were before that path became one
     */
    Map<Model, Integer> learnPaths(Filter scope) {
        Map<Model, Integer> ends = new HashMap<>();
        for (List<Association> path : scope.paths()) {
            Model end = path.get(path.size() - 1).target();
            ends.merge(end, add(new PolicyDependency(scope.model(), end, path)), Math::max);
        }
        return ends;
    }

    /** In the order in which they became known. */
    List<PolicyDependency> dependencies() {
        return dependencies;
    }

    Stream<PolicyDependency> dependenciesOn(Model model) {
        return dependencies.stream().filter(dependency -> dependency.on().root() == model.root());
    }

    /** The model's root, and the roots of all the models whose verdicts can follow from its verdicts. */
    Set<Model> withDependents(Model model) {
        return withDependents.computeIfAbsent(model.root(), root -> {
            Set<Model> found = new LinkedHashSet<>(Set.of(root));
            Queue<Model> open = new ArrayDeque<>(found);
            for (Model next = open.poll(); next != null; next = open.poll()) {
                dependenciesOn(next)
                        .map(dependency -> dependency.dependent().root())
                        .filter(found::add)
                        .forEach(open::add);
            }
            return found;
        });
    }

    /** The inverse sides on the paths of dependencies, each with the root models whose policies name it. */
    Map<Association, Set<Model>> inverseSteps() {
        return inverseSteps;
    }

    /**
     * The root models that hold the links of the collections that this model's policy depends on, such as memberships.
     * A policy may well read those itself to make a viewer's scope.
     */
    Set<Model> scopeInputsOf(Model model) {
        return scopeInputs.getOrDefault(model.root(), Set.of());
    }

    boolean touchesScopeInputs(ChangedRecords changes) {
        return scopeInputs.values().stream().flatMap(Set::stream).anyMatch(changes::touches);
    }

    /** @return its index */
    private int add(PolicyDependency dependency) {
        List<Association> path = dependency.path();
        for (int i = 0; i < dependencies.size(); i++) {
            PolicyDependency known = dependencies.get(i);
            if (known.on() == dependency.on()
                    && known.path().equals(path)
                    && known.dependent()
                            .type()
                            .isAssignableFrom(dependency.dependent().type())) {
                return i;
            }
        }
        dependencies.add(dependency);
        withDependents.clear();
        if (!path.isEmpty() && !path.get(path.size() - 1).isOwner()) {
            inverseSteps
                    .computeIfAbsent(path.get(path.size() - 1), step -> new HashSet<>())
                    .add(dependency.dependent().root());
        }
        return dependencies.size() - 1;
    }

    private void noteScopeInput(Model dependent, Model input) {
        withDependents(dependent)
                .forEach(root -> scopeInputs
                        .computeIfAbsent(root, first -> new HashSet<>())
                        .add(input.root()));
    }
}
