package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.filter.IdLookup;
import io.liverecord.internal.filter.ScopeLookups;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What a model's policy answered about one viewer without looking at a record. */
public final class DeclaredScope {
    private final Filter filter;
    private final List<IdLookup> lookups;
    private final Set<Model> modelsOnPaths;
    private final AttributeSet visibleInScope;
    private final AttributeSet queryable;
    private final boolean judgesRecords;
    /** Only spares parsing an equal answer. It is held softly because it may hold entities, and they their session. */
    private final SoftReference<Where> where;

    private volatile boolean outdated;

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
            return AttributeSet.NONE;
        }
    }
}
