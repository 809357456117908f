package io.liverecord.internal.rights;

import io.liverecord.internal.filter.IdLookup;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Scope;
import io.liverecord.internal.reading.SnapshotScopes;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.AffectedRecords;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.Registry;
import io.liverecord.internal.subscription.Reloads;
import io.liverecord.internal.subscription.RoundLimits;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps the scopes that the audiences remember current, and tells whether those that a load used still are. */
public final class ScopeTracker {
    /** Lookups that need more statements than this are taken as changed, and the loaders answer them. */
    private static final int MOST_STATEMENTS = 16;

    /** What a round found out. It takes effect only through {@link #apply}, because a round that fails is repeated. */
    record Update(Set<ScopeOwner> outdated, Map<LookupIndex.Entry, IdLookup.Answer> renewed) {}

    private final PolicyGraph graph;
    private final Registry registry;
    private final RoundLimits limits;
    private final LookupIndex lookups = new LookupIndex();
    private final ScopeIndex index = new ScopeIndex();
    /** The scopes whose policies may have read the memberships themselves, since they have no path to them. */
    private final Set<ScopeOwner> readByPolicy = new LinkedHashSet<>();

    ScopeTracker(PolicyGraph graph, Registry registry, RoundLimits limits) {
        this.graph = graph;
        this.registry = registry;
        this.limits = limits;
    }

    /** The root models whose changes can alter these scopes. */
    public Set<Model> inputsOf(Collection<Scope> scopes) {
        Set<Model> roots = new HashSet<>();
        for (Scope scope : scopes) {
            roots.add(scope.model().root());
            roots.addAll(graph.scopeInputsOf(scope.model()));
            roots.addAll(scope.declared().modelsOnPaths());
        }
        return roots;
    }

    /**
     * Makes the scopes that a load used its audience's own, if they are what the viewer's rights are in this round.
     *
     * @param missed what changed since the load began, in the {@linkplain #inputsOf inputs} at least
     * @param knownPaths {@link #knownPaths} when the load began
     * @return false if one of them is out of date
     */
    public boolean adopt(
            Audience audience, Collection<Scope> scopes, ChangedRecords missed, int knownPaths, SnapshotView view) {
        for (Scope scope : scopes) {
            boolean hasUntracedChange = graph.learnPaths(scope.filter()).entrySet().stream()
                    .anyMatch(end -> end.getValue() >= knownPaths && missed.touches(end.getKey()));
            if (hasUntracedChange || !isStillDeclared(scope, audience, missed, view)) {
                return false;
            }
            Map<IdLookup, IdLookup.Answer> answers = new HashMap<>(2);
            for (Map.Entry<IdLookup, IdLookup.Answer> used : scope.answers().entrySet()) {
                IdLookup.Answer answer = currentAnswer(used.getKey(), used.getValue(), missed, view);
                if (answer == null || !answer.ids().equals(used.getValue().ids())) {
                    return false;
                }
                answers.put(used.getKey(), answer);
            }
            Scope current = audience.scopeOf(scope.model());
            if (current == null || (scope.isResolved() && !current.isResolved())) {
                ScopeOwner owner = new ScopeOwner(audience, scope.model());
                if (current != null) {
                    index.remove(owner, current.filter());
                }
                track(owner, new Scope((current == null ? scope : current).declared(), scope.filter(), answers));
            }
        }
        return true;
    }

    /** How many dependencies the rounds trace from now on. It grows when a scope has a path that none had before. */
    public int knownPaths() {
        return graph.dependencies().size();
    }

    /** Tracks the scopes that a round asked the policies for itself, and that their audiences still have. */
    public void trackScopesOf(SnapshotView view) {
        view.scopes().askedByRound().forEach((scope, audience) -> {
            if (scope.equals(audience.scopeOf(scope.model()))
                    && registry.audiences().contains(audience)) {
                graph.learnPaths(scope.filter());
                track(new ScopeOwner(audience, scope.model()), scope);
            }
        });
    }

    /** At least the audiences whose scopes can include any of these records. */
    Set<Audience> audiencesFor(AffectedRecords records) {
        return index.candidatesFor(records);
    }

    /** For an audience whose last session has ended. */
    public void forget(Audience audience) {
        List.copyOf(audience.scopes()).forEach(scope -> forget(new ScopeOwner(audience, scope.model())));
    }

    /** @param changes as the log has them */
    Update read(ChangedRecords changes, SnapshotView view) {
        Update update = new Update(new LinkedHashSet<>(), new HashMap<>());
        SnapshotScopes scopes = view.scopes();
        Set<LookupIndex.Entry> affected = lookups.affectedBy(changes, scopes);
        affected.forEach(entry -> scopes.expect(entry.lookup));
        Set<ScopeOwner> ownRowChanged = new HashSet<>();
        for (LookupIndex.Entry entry : affected) {
            IdLookup.Answer answer = scopes.canAnswerWithin(entry.lookup, MOST_STATEMENTS)
                    ? scopes.answer(entry.lookup).orElse(null)
                    : null;
            if (answer != null && answer.ids().equals(entry.answer.ids())) {
                update.renewed.put(entry, answer);
                ownRowChanged.addAll(entry.owners);
            } else {
                update.outdated.addAll(entry.owners);
            }
        }
        if (graph.touchesScopeInputs(changes)) {
            askPoliciesAgain(changes, ownRowChanged, scopes, update.outdated);
        }
        return update;
    }

    /** @param invalidated the root models whose scopes are all out of date */
    void apply(Update update, Set<Model> invalidated, Reloads reloads) {
        update.renewed.forEach(lookups::renew);
        for (ScopeOwner owner : update.outdated) {
            forget(owner);
            reloads.reload(owner.audience(), Set.of(owner.model().root()));
        }
        if (invalidated.isEmpty()) {
            return;
        }
        for (Audience audience : registry.audiences()) {
            List.copyOf(audience.scopes()).stream()
                    .filter(scope -> invalidated.contains(scope.model().root()))
                    .forEach(scope -> forget(new ScopeOwner(audience, scope.model())));
            reloads.reload(audience, invalidated);
        }
    }

    /** A policy that reads the memberships itself runs a statement per viewer, so the time for this is limited. */
    private void askPoliciesAgain(
            ChangedRecords changes, Set<ScopeOwner> ownRowChanged, SnapshotScopes scopes, Set<ScopeOwner> outdated) {
        long spentNanos = 0;
        Set<ScopeOwner> owners = new LinkedHashSet<>(ownRowChanged);
        owners.addAll(readByPolicy);
        for (ScopeOwner owner : owners) {
            Scope scope = owner.audience().scopeOf(owner.model());
            if (scope != null && mayHaveReadChange(scope, changes, ownRowChanged.contains(owner))) {
                long began = System.nanoTime();
                if (spentNanos > limits.nanos()
                        || !scopes.isStillAnswered(
                                scope.declared(), owner.audience().viewer())) {
                    outdated.add(owner);
                }
                spentNanos += System.nanoTime() - began;
            }
        }
    }

    /** A scope that reaches the changed model by a path leaves the reading to us, at least that of others' rows. */
    private boolean mayHaveReadChange(Scope scope, ChangedRecords changes, boolean ownRowChanged) {
        for (Model input : graph.scopeInputsOf(scope.model())) {
            if (changes.touches(input)
                    && (ownRowChanged || !scope.declared().modelsOnPaths().contains(input))) {
                return true;
            }
        }
        return false;
    }

    private boolean isStillDeclared(Scope scope, Audience audience, ChangedRecords missed, SnapshotView view) {
        Scope current = audience.scopeOf(scope.model());
        if (current != null) {
            return current.declared().hasAnswersOf(scope.declared());
        }
        boolean mayHaveChanged =
                missed.invalidated().contains(scope.model().root()) || mayHaveReadChange(scope, missed, false);
        return !scope.declared().isOutdated()
                && (!mayHaveChanged || view.scopes().isStillAnswered(scope.declared(), audience.viewer()));
    }

    private IdLookup.@Nullable Answer currentAnswer(
            IdLookup lookup, IdLookup.Answer used, ChangedRecords missed, SnapshotView view) {
        IdLookup.Answer tracked = lookups.answerOf(lookup);
        if (tracked != null) {
            return tracked;
        }
        IdLookup.Selector selector = lookup.selector();
        return selector.rows().stream().map(selector::modelAt).anyMatch(missed::touches)
                ? view.scopes().answer(lookup).orElse(null)
                : used;
    }

    private void track(ScopeOwner owner, Scope scope) {
        owner.audience().remember(scope);
        index.add(owner, scope.filter());
        scope.answers().forEach((lookup, answer) -> lookups.add(lookup, answer, owner));
        if (!scope.declared().modelsOnPaths().containsAll(graph.scopeInputsOf(scope.model()))) {
            readByPolicy.add(owner);
        }
    }

    private void forget(ScopeOwner owner) {
        Scope scope = owner.audience().scopeOf(owner.model());
        if (scope != null) {
            scope.declared().markOutdated();
            index.remove(owner, scope.filter());
            readByPolicy.remove(owner);
            scope.answers().keySet().forEach(lookup -> lookups.remove(lookup, owner));
            owner.audience().forgetScope(owner.model());
        }
    }
}
