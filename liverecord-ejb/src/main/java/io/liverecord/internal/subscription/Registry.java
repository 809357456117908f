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
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Every subscription and holding of this node, indexed, and the work that the present round has left to do. */
public final class Registry {
    record Fill(Session session, Key key) {}

    private record Counted(Found.Topic topic, Audience audience) {}

    final Set<Group> groupsWithPaths = new LinkedHashSet<>();
    final Set<Query> touchedQueries = new LinkedHashSet<>();
    final List<Fill> fills = new ArrayList<>();

    private final Holders holders = new Holders();
    private final Map<Model, FilterIndex> indexes = new HashMap<>();
    private final Map<Filter, FeedGroup> feedGroups = new HashMap<>();
    private final Map<Found.Topic, QueryGroup> queryGroups = new HashMap<>();
    /** By the root of each family whose changes can alter the query's includes. */
    private final Map<Model, Set<Query>> including = new HashMap<>();

    private final Set<Counted> counted = ConcurrentHashMap.newKeySet();
    private List<Session> touchedSessions = new ArrayList<>();
    private int subscriptions;

    /** Whether this audience's count of a query is known. Any thread may ask, but the answer holds only on the dispatcher's. */
    public boolean hasCounted(Found.Topic topic, Audience audience) {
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

    Set<Query> including(Model root) {
        return including.getOrDefault(root, Set.of());
    }

    void touch(Session session) {
        touchedSessions.add(session);
    }

    void touch(Query query) {
        touchedQueries.add(query);
    }

    /** Has the record read, with all others that are wanted in this round, and shown to the session. */
    void fillLater(Session session, Key key) {
        fills.add(new Fill(session, key));
    }

    FeedGroup join(Feed feed, Filter filter) {
        FeedGroup group = feedGroups.computeIfAbsent(filter, fresh -> added(new FeedGroup(fresh)));
        group.feeds.add(feed);
        subscriptions++;
        return group;
    }

    void leave(Feed feed, FeedGroup group) {
        subscriptions--;
        if (group.feeds.remove(feed) && group.feeds.isEmpty()) {
            feedGroups.remove(group.filter);
            remove(group);
        }
    }

    Query join(Session session, Found found, ChangedRows missed) {
        boolean isNew = !queryGroups.containsKey(found.topic());
        QueryGroup group = queryGroups.computeIfAbsent(
                found.topic(),
                topic -> added(new QueryGroup(
                        this,
                        indexFor(topic.selection().filter()),
                        topic,
                        found.census().size())));
        Members members = group.audiences.computeIfAbsent(session.audience(), Members::new);
        if (counted.add(new Counted(group.topic, members.audience))
                || found.opening().request().window().equals(Window.ALL)) {
            group.merge(found.census(), members, missed.changes(), isNew);
        }
        Query query = new Query(this, session, found, group, members, missed);
        members.queries.add(query);
        familiesOfIncludes(query)
                .forEach(root -> including
                        .computeIfAbsent(root, none -> new LinkedHashSet<>())
                        .add(query));
        subscriptions++;
        touch(query);
        return query;
    }

    void leave(Query query) {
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

    private static Set<Model> familiesOfIncludes(Query query) {
        Set<Model> roots = query.includes.families();
        if (!roots.isEmpty()) {
            roots.add(query.request().model().root());
        }
        return roots;
    }

    private FilterIndex indexFor(Filter filter) {
        return indexes.computeIfAbsent(filter.model(), model -> new FilterIndex());
    }

    private <G extends Group> G added(G group) {
        indexFor(group.filter).add(group);
        if (group.hasPaths()) {
            groupsWithPaths.add(group);
        }
        return group;
    }

    private void remove(Group group) {
        groupsWithPaths.remove(group);
        FilterIndex index = indexFor(group.filter);
        index.remove(group);
        if (index.isEmpty()) {
            indexes.remove(group.filter.model());
        }
    }
}
