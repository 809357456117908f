package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.filter.IdLookup;
import io.liverecord.internal.filter.ScopeLookups;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a model's policy answered about one viewer without looking at a record. */
public final class DeclaredScope {
    private record Resolution(List<Set<Key>> ids, Filter filter) {}

    private final Filter filter;
    private final List<IdLookup> lookups;
    private final Set<Model> modelsOnPaths;
    private final AttributeSet visibleInScope;
    private final AttributeSet queryable;
    private final boolean judgesRecords;
    /** Only spares parsing an equal answer. It is held softly because it may hold entities, and they their session. */
    private final SoftReference<Where> where;

    private volatile boolean outdated;
    /** A load looks the ids up in each of its snapshots, and nearly always finds the same. */
    private volatile @Nullable Resolution lastResolution;

    DeclaredScope(Model model, Viewer viewer, Policies policies, FilterParser parser) {
        Where answer = policies.scope(model, viewer);
        this.where = new SoftReference<>(answer);
        this.filter = parser.trusted(model, answer);
        this.lookups = ScopeLookups.of(filter, viewer);
        this.modelsOnPaths = filter.paths().stream()
                .map(path -> path.get(path.size() - 1).target().root())
                .collect(Collectors.toUnmodifiableSet());
        this.visibleInScope = policies.visibleInScope(model, viewer);
        this.queryable = queryable(model, viewer, policies);
        this.judgesRecords = policies.judgesRecords(model);
    }

    public Filter filter() {
        return filter;
    }

    public List<IdLookup> lookups() {
        return lookups;
    }

    /** The root models that its paths lead to. */
    public Set<Model> modelsOnPaths() {
        return modelsOnPaths;
    }

    /** Whether the policy has Java code that looks at each record. */
    public boolean judgesRecords() {
        return judgesRecords;
    }

    /** Whether the dispatcher has found that the policy may answer otherwise now. A load that used it starts again. */
    public boolean isOutdated() {
        return outdated;
    }

    public void markOutdated() {
        outdated = true;
    }

    public boolean hasAnswersOf(DeclaredScope other) {
        return filter.equals(other.filter) && visibleInScope == other.visibleInScope && queryable == other.queryable;
    }

    /** The filter with these ids in place of its lookups. */
    Filter filterFor(Map<IdLookup, IdLookup.Answer> answers, Viewer viewer) {
        Function<IdLookup, Set<Key>> idsOf =
                lookup -> Objects.requireNonNull(answers.get(lookup)).ids();
        List<Set<Key>> ids = lookups.stream().map(idsOf).toList();
        Resolution resolution = lastResolution;
        if (resolution == null || !resolution.ids.equals(ids)) {
            resolution = new Resolution(ids, ScopeLookups.resolve(filter, viewer, idsOf));
            lastResolution = resolution;
        }
        return resolution.filter;
    }

    /** Whether every record in the scope is visible, with these attributes. */
    boolean alwaysShows(List<Attribute> attributes) {
        return !visibleInScope.isEmpty() && attributes.stream().allMatch(visibleInScope::contains);
    }

    /** Asks the policy again. */
    boolean isStillAnswered(Viewer viewer, Policies policies, FilterParser parser) {
        Model model = filter.model();
        Where answer = policies.scope(model, viewer);
        return (answer.equals(where.get()) || parser.trusted(model, answer).equals(filter))
                && policies.visibleInScope(model, viewer) == visibleInScope
                && queryable(model, viewer, policies) == queryable;
    }

    /** A failure here refuses queries, where it is reported. It must not hide the records that are followed by id. */
    private static AttributeSet queryable(Model model, Viewer viewer, Policies policies) {
        try {
            return policies.queryable(model, viewer);
        } catch (RuntimeException failure) {
            Outages.rethrowIfCancelled(failure);
            return AttributeSet.NONE;
        }
    }
}
