package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Selection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Every session, subscription and holding of this node, indexed, and the work that the present round has left to do. */
public final class Registry {
    /** A record that a session uses and does not have. */
    record Fill(Session session, Key key) {}

    private record Counted(Selection selection, Audience audience) {}

    /** A group with more rows is shown every change of its model, which is cheaper than listing them in the index. */
    private static final int MOST_INDEXED_ROWS = 10_000;

    final Set<FilterGroup> groupsWithPaths = new LinkedHashSet<>();
    final List<Fill> fills = new ArrayList<>();
    private final Map<Audience, Set<Session>> sessions = new LinkedHashMap<>();
    private final Holders holders = new Holders();
    private final Map<Model, FilterIndex> indexes = new HashMap<>();
    private final Map<Filter, MatchGroup> matchGroups = new HashMap<>();
    private final Map<QueryGroup.Id, QueryGroup> queryGroups = new HashMap<>();
    /** By each root model whose changes can alter the query's includes. */
    private final Map<Model, Set<QuerySubscription>> including = new HashMap<>();

    private final Set<Counted> counted = ConcurrentHashMap.newKeySet();
    private Set<QueryGroup> unsettled = new LinkedHashSet<>();
    private Set<QuerySubscription> touchedQueries = new LinkedHashSet<>();
    private List<Session> touchedSessions = new ArrayList<>();
    private int subscriptions;

    public Set<Audience> audiences() {
        return sessions.keySet();
    }

    /** Whether this audience's count of a query is known. Any thread may ask, but the answer holds only on the dispatcher's. */
    public boolean hasCounted(Selection selection, Audience audience) {
        return counted.contains(new Counted(selection, audience));
    }

    /** Whether a change to this root model or its subclasses could concern any session. */
    public boolean isWatched(Model root) {
        return including.containsKey(root)
                || root.family().stream().anyMatch(model -> indexes.containsKey(model) || holders.hasAny(model))
                || groupsWithPaths.stream()
                        .flatMap(group -> group.filter.paths().stream())
                        .anyMatch(path -> path.get(path.size() - 1).target().root() == root);
    }

    public int subscriptionCount() {
        return subscriptions;
    }

    /** How many keys the queries keep, in windows, in reserve and for counts. */
    public int candidateCount() {
        return queryGroups.values().stream()
                .mapToInt(group -> group.candidates().size())
                .sum();
    }

    /** The sessions that may have something to commit. */
    public List<Session> takeTouched() {
        List<Session> taken = touchedSessions;
        touchedSessions = new ArrayList<>();
        return taken;
    }

    Set<QuerySubscription> takeTouchedQueries() {
        Set<QuerySubscription> taken = touchedQueries;
        touchedQueries = new LinkedHashSet<>();
        return taken;
    }

    Set<QueryGroup> unsettled() {
        return unsettled;
    }

    Set<QueryGroup> takeUnsettled() {
        Set<QueryGroup> taken = unsettled;
        unsettled = new LinkedHashSet<>();
        return taken;
    }

    Set<Session> sessionsOf(Audience audience) {
        return sessions.getOrDefault(audience, Set.of());
    }

    Holders holders() {
        return holders;
    }

    @Nullable
    FilterIndex indexOf(Model model) {
        return indexes.get(model);
    }

    FilterIndex indexFor(Filter filter) {
        return indexes.computeIfAbsent(filter.model(), model -> new FilterIndex());
    }

    Set<QuerySubscription> including(Model root) {
        return including.getOrDefault(root, Set.of());
    }

    void touch(Session session) {
        touchedSessions.add(session);
    }

    void touch(QuerySubscription query) {
        touchedQueries.add(query);
    }

    void noteUnsettled(QueryGroup group) {
        unsettled.add(group);
    }

    /** Has the record read, with all others that are wanted in this round, and shown to the session. */
    void fillLater(Session session, Key key) {
        fills.add(new Fill(session, key));
    }

    void add(Session session) {
        sessions.computeIfAbsent(session.audience(), first -> new HashSet<>(2)).add(session);
    }

    void remove(Session session) {
        sessions.computeIfPresent(session.audience(), (same, all) -> all.remove(session) && all.isEmpty() ? null : all);
    }

    MatchGroup add(MatchSubscription subscription, Filter filter) {
        MatchGroup group = matchGroups.computeIfAbsent(filter, fresh -> added(new MatchGroup(fresh)));
        group.subscriptions.add(subscription);
        subscriptions++;
        return group;
    }

    void leave(MatchSubscription subscription, MatchGroup group) {
        subscriptions--;
        if (group.subscriptions.remove(subscription) && group.subscriptions.isEmpty()) {
            matchGroups.remove(group.filter);
            remove(group);
        }
    }

    /** @param isShared false for a result with doubtful verdicts, which no other query may build on */
    QuerySubscription add(Session session, LoadResult result, ChangedRows missed, boolean isShared) {
        QueryGroup.Id id = new QueryGroup.Id(result.selection(), result.demand().countsAll());
        Function<QueryGroup.Id, QueryGroup> create =
                fresh -> added(new QueryGroup(this, fresh, result.scan().size() <= MOST_INDEXED_ROWS));
        QueryGroup group = isShared ? queryGroups.computeIfAbsent(id, create) : create.apply(id);
        VisibleRows visibleRows = group.audiences.computeIfAbsent(
                session.audience(), audience -> new VisibleRows(audience, result.scopeDecides()));
        if (isShared && id.countsAll()) {
            counted.add(new Counted(id.selection(), session.audience()));
        }
        QuerySubscription query = new QuerySubscription(this, session, result, group, visibleRows, missed);
        visibleRows.queries.add(query);
        rootModelsOfIncludes(query)
                .forEach(root -> including
                        .computeIfAbsent(root, none -> new LinkedHashSet<>())
                        .add(query));
        subscriptions++;
        touch(query);
        return query;
    }

    void leave(QuerySubscription query) {
        subscriptions--;
        touchedQueries.remove(query);
        for (Model root : rootModelsOfIncludes(query)) {
            including.computeIfPresent(root, (same, set) -> set.remove(query) && set.isEmpty() ? null : set);
        }
        query.group.noteQueryLeft();
        query.visibleRows.remove(query);
        if (query.visibleRows.queries.isEmpty()) {
            retire(query.group, query.visibleRows);
        }
    }

    /** Stops keeping an audience's verdicts current, and with the last audience the group itself. */
    void retire(QueryGroup group, VisibleRows rows) {
        if (!group.audiences.remove(rows.audience, rows)) {
            return;
        }
        if (group.id.countsAll() && queryGroups.get(group.id) == group) {
            counted.remove(new Counted(group.id.selection(), rows.audience));
        }
        if (group.audiences.isEmpty()) {
            queryGroups.remove(group.id, group);
            unsettled.remove(group);
            remove(group);
        }
    }

    private static Set<Model> rootModelsOfIncludes(QuerySubscription query) {
        Set<Model> roots = query.includes.rootModels();
        if (!roots.isEmpty()) {
            roots.add(query.request().model().root());
        }
        return roots;
    }

    private <G extends FilterGroup> G added(G group) {
        indexFor(group.filter).add(group);
        if (group.hasPaths()) {
            groupsWithPaths.add(group);
        }
        return group;
    }

    private void remove(FilterGroup group) {
        groupsWithPaths.remove(group);
        FilterIndex index = indexFor(group.filter);
        index.remove(group);
        if (index.isEmpty()) {
            indexes.remove(group.filter.model());
        }
    }
}
