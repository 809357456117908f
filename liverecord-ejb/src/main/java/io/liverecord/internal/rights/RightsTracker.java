package io.liverecord.internal.rights;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.Registry;
import io.liverecord.internal.subscription.Reloads;
import io.liverecord.internal.subscription.RoundLimits;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** Works out, for each round, whose scopes and which verdicts its changes can have altered. */
public final class RightsTracker {
    /** What a round found out. It changes nothing until it is applied, so a round that fails can be repeated. */
    public interface Update {
        void apply(Reloads reloads);
    }

    private final PolicyGraph graph;
    private final Registry registry;
    private final RoundLimits limits;
    private final ScopeTracker scopes;
    /** Only for the collections that matter to some session or load. */
    private final Map<Association, ParentLinks> links = new HashMap<>();

    public RightsTracker(Policies policies, Registry registry, RoundLimits limits) {
        this.graph = new PolicyGraph(policies.dependencies());
        this.registry = registry;
        this.limits = limits;
        this.scopes = new ScopeTracker(graph, registry, limits);
    }

    public ScopeTracker scopes() {
        return scopes;
    }

    /** Whether it has links left to read, which takes a round for each page. */
    public boolean wantsRound() {
        return graph.inverseSteps().keySet().stream()
                .anyMatch(step -> (!links.containsKey(step) || links.get(step).wantsPage()) && isWatched(step));
    }

    /**
     * Adds to the changes the records that have to be judged again.
     *
     * @param isLoading whether a load that is under way could care about a root model
     * @param readsLinks false to read no more than the changes need
     */
    public Update read(ChangedRecords changes, SnapshotView view, Predicate<Model> isLoading, boolean readsLinks) {
        ScopeTracker.Update scopeUpdate = scopes.read(changes, view);
        Map<Model, Boolean> known = new HashMap<>();
        Predicate<Model> matters = root -> known.computeIfAbsent(
                root,
                unknown -> graph.withDependents(root).stream()
                        .anyMatch(model -> registry.isWatched(model) || isLoading.test(model)));
        Map<Association, ParentLinks.Update> linkUpdates = new HashMap<>();
        graph.inverseSteps().forEach((step, dependents) -> {
            if (changes.rewritten().contains(step.target().root())
                    || dependents.stream().noneMatch(matters)) {
                links.remove(step);
            } else {
                ParentLinks table = links.computeIfAbsent(step, ParentLinks::new);
                boolean readsPage = readsLinks && table.wantsPage() && isWatched(step);
                linkUpdates.put(step, table.read(changes.of(step.target()), readsPage, view.rows()));
            }
        });
        Map<Audience, Set<Model>> uncovered = new DependencyPropagator(
                        graph, registry, scopes, view.rows(), changes, matters, limits.rows())
                .spread(linkUpdates);
        return reloads -> {
            linkUpdates.forEach(
                    (step, update) -> Objects.requireNonNull(links.get(step)).apply(update));
            scopes.apply(scopeUpdate, changes.invalidated(), reloads);
            uncovered.forEach(reloads::reload);
        };
    }

    private boolean isWatched(Association step) {
        return graph.inverseSteps().getOrDefault(step, Set.of()).stream()
                .flatMap(root -> graph.withDependents(root).stream())
                .anyMatch(registry::isWatched);
    }
}
