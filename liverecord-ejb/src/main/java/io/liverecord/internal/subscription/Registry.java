package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.sync.Window;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Every subscription and holding of this node, indexed, and the work that the present round has left to do. */
public final class Registry {
    record Fill(Session session, Key key) {}

    private record Counted(LoadResult.Topic topic, Audience audience) {}

    final Set<FilterGroup> groupsWithPaths = new LinkedHashSet<>();
    final Set<QuerySubscription> touchedQueries = new LinkedHashSet<>();
    final List<Fill> fills = new ArrayList<>();

    private final Holders holders = new Holders();
    private final Map<Model, FilterIndex> indexes = new HashMap<>();
    private final Map<Filter, MatchGroup> feedGroups = new HashMap<>();
    private final Map<LoadResult.Topic, QueryGroup> queryGroups = new HashMap<>();
    /** By the root of each family whose changes can alter the query's includes. */
    private final Map<Model, Set<QuerySubscription>> including = new HashMap<>();

    private final Set<Counted> counted = ConcurrentHashMap.newKeySet();
    private List<Session> touchedSessions = new ArrayList<>();
    private final int large;
    private int subscriptions;

    /** @param large from how many rows on a query or a replica is made by a loader, and asked rather than indexed */
    public Registry(int large) {
        this.large = large;
    }

    public int large() {
        return large;
    }

    /** Does beforehand what joining a large query would cost a round. Any thread may call it. */
    public void prepare(LoadResult found, Audience audience) {
        found.census().draft = QueryGroup.draft(this, found, audience);
    }

    /** Whether this audience's count of a query is known. Any thread may ask, but the answer holds only on the dispatcher's. */
    public boolean hasCounted(LoadResult.Topic topic, Audience audience) {
        return counted.contains(new Counted(topic, audience));
    }

    /** Whether a change to this family could concern any session. */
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

    /** The sessions that may have something to commit. */
    public List<Session> takeTouched() {
        List<Session> taken = touchedSessions;
        touchedSessions = new ArrayList<>();
        return taken;
    }

    Holders holders() {
        return holders;
    }

    @Nullable
    FilterIndex indexOf(Model model) {
        return indexes.get(model);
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

    /** Has the record read, with all others that are wanted in this round, and shown to the session. */
    void fillLater(Session session, Key key) {
        fills.add(new Fill(session, key));
    }

    MatchGroup join(MatchSubscription feed, Filter filter) {
        MatchGroup group = feedGroups.computeIfAbsent(filter, fresh -> added(new MatchGroup(fresh)));
        group.feeds.add(feed);
        subscriptions++;
        return group;
    }

    void leave(MatchSubscription feed, MatchGroup group) {
        subscriptions--;
        if (group.feeds.remove(feed) && group.feeds.isEmpty()) {
            feedGroups.remove(group.filter);
            remove(group);
        }
    }

    QuerySubscription join(Session session, LoadResult found, ChangedRows missed) {
        QueryGroup group = groupFor(found, session.audience(), missed);
        VisibleRows members = Objects.requireNonNull(group.audiences.get(session.audience()));
        QuerySubscription query = new QuerySubscription(this, session, found, group, members, missed);
        members.queries.add(query);
        familiesOfIncludes(query)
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
        for (Model root : familiesOfIncludes(query)) {
            including.computeIfPresent(root, (same, set) -> set.remove(query) && set.isEmpty() ? null : set);
        }
        QueryGroup group = query.group;
        query.members.remove(query);
        if (query.members.queries.isEmpty()) {
            group.audiences.remove(query.members.audience);
            counted.remove(new Counted(group.topic, query.members.audience));
        }
        if (group.audiences.isEmpty()) {
            queryGroups.remove(group.topic);
            remove(group);
        }
    }

    private QueryGroup groupFor(LoadResult found, Audience audience, ChangedRows missed) {
        CandidateScan census = found.census();
        boolean isNew = !queryGroups.containsKey(found.topic());
        QueryGroup draft = isNew ? census.draft : null;
        QueryGroup group = queryGroups.computeIfAbsent(
                found.topic(), topic -> added(draft == null ? new QueryGroup(this, topic, census.size()) : draft));
        boolean isUncounted = counted.add(new Counted(group.topic, audience));
        if (draft != null) {
            draft.forget(missed.keysOf(draft.filter.model()));
            return draft;
        }
        VisibleRows members = group.audiences.computeIfAbsent(audience, VisibleRows::new);
        if (isUncounted || found.opening().request().window().equals(Window.ALL)) {
            group.merge(census, members, missed.changes(), isNew);
        }
        group.relate(found.related());
        return group;
    }

    private static Set<Model> familiesOfIncludes(QuerySubscription query) {
        Set<Model> roots = query.includes.rootModels();
        if (!roots.isEmpty()) {
            roots.add(query.request().model().root());
        }
        return roots;
    }

    FilterIndex indexFor(Filter filter) {
        return indexes.computeIfAbsent(filter.model(), model -> new FilterIndex());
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
