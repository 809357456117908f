package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.filter.IdLookup;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.query.LookupReader;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The viewers' scopes in one snapshot. A round uses those that the audiences remember, which the dispatcher keeps
 * current. A loader looks up a scope's ids in each of its own snapshots, or it could send a row that was written after
 * the viewer lost the right to it.
 */
public final class SnapshotScopes {
    private record Owner(Audience audience, Model model) {}

    private final Policies policies;
    private final FilterParser parser;
    private final LookupReader reader;
    private final boolean isRound;
    private final Map<Owner, DeclaredScope> declared = new HashMap<>();
    private final Map<Audience, Map<Model, Scope>> resolved = new HashMap<>();
    private final Set<IdLookup> expected = new LinkedHashSet<>();
    private final Map<IdLookup, Optional<IdLookup.Answer>> answers = new HashMap<>();
    private final Map<Scope, Audience> askedByRound = new HashMap<>();
    private int statements;

    SnapshotScopes(Policies policies, FilterParser parser, LookupReader reader, boolean isRound) {
        this.policies = policies;
        this.parser = parser;
        this.reader = reader;
        this.isRound = isRound;
    }

    /** Has this answer of a policy used, rather than a new one: a scope that reads the clock would differ each time. */
    public void reuse(Audience audience, DeclaredScope scope) {
        declared.putIfAbsent(new Owner(audience, scope.filter().model()), scope);
        scope.lookups().forEach(this::expect);
    }

    /** Asks the policy ahead, so that one statement can look up the ids of many viewers. */
    public void expect(Model model, Audience audience) {
        try {
            declared(model, audience).lookups().forEach(this::expect);
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError failure) {
            // The policy fails again when its scope is needed, and is reported there.
            Outages.rethrowIfCancelled(failure);
        }
    }

    /** Has this lookup answered together with the next one of its shape. */
    public void expect(IdLookup lookup) {
        if (!answers.containsKey(lookup)) {
            expected.add(lookup);
        }
    }

    /** Empty if the lookup matches too many rows. */
    public Optional<IdLookup.Answer> answer(IdLookup lookup) {
        if (!answers.containsKey(lookup)) {
            expected.remove(lookup);
            List<IdLookup> batch = Stream.concat(
                            Stream.of(lookup), expected.stream().filter(lookup::hasShapeOf))
                    .limit(LookupReader.BATCH_SIZE)
                    .toList();
            statements++;
            answers.putAll(reader.answer(batch));
            batch.forEach(expected::remove);
        }
        return Objects.requireNonNull(answers.get(lookup));
    }

    /** Whether {@link #answer} would keep this snapshot within so many statements for lookups. */
    public boolean canAnswerWithin(IdLookup lookup, int mostStatements) {
        return statements < mostStatements || answers.containsKey(lookup);
    }

    /** See {@link LookupReader#valuesThrough}. */
    public @Nullable Set<Object> valuesThrough(IdLookup.Selector selector, List<Association> row, List<Key> changed) {
        return reader.valuesThrough(selector, row, changed);
    }

    /** Asks the policy again. One that fails has changed its answer. */
    public boolean isStillAnswered(DeclaredScope scope, Viewer viewer) {
        try {
            return scope.isStillAnswered(viewer, policies, parser);
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError failure) {
            return false;
        }
    }

    /** The scopes that have been resolved for this audience here. */
    public Collection<Scope> resolvedFor(Audience audience) {
        return resolved.getOrDefault(audience, Map.of()).values();
    }

    /** The scopes that audiences have gained here because a round needed a verdict. */
    public Map<Scope, Audience> askedByRound() {
        return askedByRound;
    }

    /** A round looks up no ids for a verdict, which would be a statement per viewer. Paths give the same verdict. */
    Scope forVerdict(Model model, Audience audience) {
        if (!isRound) {
            return resolve(model, audience);
        }
        Scope scope = audience.scopeOf(model);
        if (scope == null) {
            scope = Scope.unresolved(declared(model, audience));
            audience.remember(scope);
            askedByRound.put(scope, audience);
        }
        return scope;
    }

    Scope resolve(Model model, Audience audience) {
        return resolved.computeIfAbsent(audience, none -> new HashMap<>(2)).computeIfAbsent(model, none -> {
            Scope current = isRound ? audience.scopeOf(model) : null;
            return current != null && current.isResolved()
                    ? current
                    : lookUp(declared(model, audience), audience.viewer());
        });
    }

    private DeclaredScope declared(Model model, Audience audience) {
        return declared.computeIfAbsent(new Owner(audience, model), owner -> {
            Scope current = audience.scopeOf(model);
            return current == null ? new DeclaredScope(model, audience.viewer(), policies, parser) : current.declared();
        });
    }

    private Scope lookUp(DeclaredScope scope, Viewer viewer) {
        Map<IdLookup, IdLookup.Answer> found = new HashMap<>(2);
        for (IdLookup lookup : scope.lookups()) {
            answer(lookup).ifPresent(answer -> found.put(lookup, answer));
        }
        if (found.isEmpty() || found.size() < scope.lookups().size()) {
            return Scope.unresolved(scope);
        }
        return new Scope(scope, scope.filterFor(found, viewer), found);
    }
}
