package io.liverecord.internal.rights;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.PolicyDependency;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.subscription.AffectedRecords;
import io.liverecord.internal.subscription.ChangeCause;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.JudgedRecords;
import io.liverecord.internal.subscription.Registry;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Spreads one round's changes to the records whose policies depend on them. A few such records are listed and judged
 * again. Of many, such as the issues of a large project, only those that some session relies on are.
 */
final class DependencyPropagator {
    private static final int FEW = 200;
    private static final int FEW_PER_CHANGE = 10;
    /** Dependencies that lead in a circle would otherwise make ever longer paths. */
    private static final int LONGEST_PATH = 8;

    /** The records of a model whose path leads to one of the targets. With no targets, any of its records. */
    private record Dependents(
            Model model, List<Association> path, @Nullable Set<Key> targets) {
        static Dependents any(Model model) {
            return new Dependents(model, List.of(), null);
        }
    }

    private final PolicyGraph graph;
    private final Registry registry;
    private final ScopeTracker scopes;
    private final Rows rows;
    private final ChangedRecords changes;
    private final Predicate<Model> matters;
    private final int limit;
    private final Queue<Dependents> open = new ArrayDeque<>();
    private final Set<Dependents> seen = new HashSet<>();
    /** These are added last, so that a record that is also reached by its key still passes the change on. */
    private final Set<Key> reliedOn = new HashSet<>();

    private final Map<Audience, Set<Model>> reloads = new LinkedHashMap<>();

    /** @param matters whether any session or load could care about verdicts on this root model */
    DependencyPropagator(
            PolicyGraph graph,
            Registry registry,
            ScopeTracker scopes,
            Rows rows,
            ChangedRecords changes,
            Predicate<Model> matters,
            int limit) {
        this.graph = graph;
        this.registry = registry;
        this.scopes = scopes;
        this.rows = rows;
        this.changes = changes;
        this.matters = matters;
        this.limit = limit;
    }

    /**
     * Adds the records to the changes.
     *
     * @param links by the inverse side that they are of
     * @return the audiences that have to load root models again, because too many of their verdicts are affected
     */
    Map<Audience, Set<Model>> spread(Map<Association, ParentLinks.Update> links) {
        for (PolicyDependency dependency : graph.dependencies()) {
            Map<Key, ChangeCause> changed = changes.of(dependency.on());
            List<Association> path = dependency.path();
            ParentLinks.Update update = path.isEmpty() ? null : links.get(path.get(path.size() - 1));
            if (changed.isEmpty()) {
                continue;
            } else if (update == null) {
                follow(dependency, changed.keySet());
                continue;
            }
            Model dependent = dependency.dependent();
            Set<Key> parents = update.parents();
            enqueue(
                    parents == null
                            ? Dependents.any(dependent)
                            : new Dependents(dependent, path.subList(0, path.size() - 1), parents));
            if (changed.values().stream().anyMatch(ChangeCause::hadEarlierVersion)) {
                // A load may have read a link that this round never saw.
                graph.withDependents(dependent).forEach(model -> changes.addUnlisted(AffectedRecords.any(model)));
            }
        }
        for (Dependents next = open.poll(); next != null; next = open.poll()) {
            visit(next);
        }
        reliedOn.forEach(key -> changes.add(key, ChangeCause.REJUDGED));
        for (Model root : List.copyOf(changes.invalidated())) {
            graph.withDependents(root).forEach(changes::invalidateVerdicts);
        }
        return reloads;
    }

    private void follow(PolicyDependency dependency, Set<Key> changed) {
        if (dependency.path().isEmpty()) {
            changes.invalidateVerdicts(dependency.dependent());
        } else {
            enqueue(new Dependents(dependency.dependent(), dependency.path(), Set.copyOf(changed)));
        }
    }

    private void enqueue(Dependents dependents) {
        if (matters.test(dependents.model.root()) && seen.add(dependents)) {
            open.add(dependents);
        }
    }

    private void visit(Dependents dependents) {
        Model model = dependents.model;
        Set<Key> targets = dependents.targets;
        int few = targets == null ? 0 : Math.min(limit, Math.max(FEW, FEW_PER_CHANGE * targets.size()));
        if (tryListing(dependents, few)) {
            return;
        }
        AffectedRecords affected = targets == null
                ? AffectedRecords.any(model)
                : AffectedRecords.leadingTo(model, dependents.path, targets, rows);
        JudgedRecords judged =
                new JudgedRecords(registry, scopes.audiencesFor(affected), affected, rows, changes, limit);
        if (!judged.uncovered().isEmpty() && few < limit && tryListing(dependents, limit)) {
            return;
        }
        reliedOn.addAll(judged.keys());
        changes.addUnlisted(affected);
        judged.uncovered()
                .forEach(audience -> reloads.computeIfAbsent(audience, first -> new HashSet<>(2))
                        .add(model.root()));
        graph.dependenciesOn(model).forEach(dependency -> passOn(dependents, dependency));
    }

    /** @return false if there are more than this many */
    private boolean tryListing(Dependents dependents, int most) {
        Set<Key> targets = dependents.targets;
        Set<Key> keys = targets == null ? null : rows.reaching(dependents.model, dependents.path, targets, most);
        if (keys == null) {
            return false;
        }
        Set<Key> fresh = keys.stream().filter(key -> !changes.contains(key)).collect(Collectors.toSet());
        fresh.forEach(key -> changes.add(key, ChangeCause.REJUDGED));
        if (!fresh.isEmpty()) {
            graph.dependenciesOn(dependents.model).forEach(dependency -> follow(dependency, fresh));
        }
        return true;
    }

    /** The comments of the issues of project 4 are the comments whose path {@code issue.project} leads to it. */
    private void passOn(Dependents unlisted, PolicyDependency dependency) {
        List<Association> path = Stream.concat(dependency.path().stream(), unlisted.path.stream())
                .toList();
        if (dependency.path().isEmpty()) {
            changes.invalidateVerdicts(dependency.dependent());
        } else if (unlisted.targets == null
                || path.size() > LONGEST_PATH
                || !unlisted.model.type().isAssignableFrom(dependency.on().type())) {
            enqueue(Dependents.any(dependency.dependent()));
        } else {
            enqueue(new Dependents(dependency.dependent(), path, unlisted.targets));
        }
    }
}
