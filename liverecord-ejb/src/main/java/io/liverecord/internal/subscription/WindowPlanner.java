package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.reading.SnapshotView;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Works out the next page of every query that a round has touched. A window that runs short is refilled here if that
 * is quick. Otherwise its session waits for a loader, so that the other sessions need not.
 */
final class WindowPlanner {
    private static final int LONGEST_REFILL = 20_000;

    private final Registry registry;
    private final Reloads reloads;
    private final SnapshotView view;
    private final RoundLimits limits;
    private final Set<QuerySubscription> planned = new LinkedHashSet<>();
    private final Set<QueryGroup> settled = new HashSet<>();
    private final Set<Key> readForVerdicts = new HashSet<>();
    private long refillNanos;

    WindowPlanner(Registry registry, Reloads reloads, SnapshotView view, RoundLimits limits) {
        this.registry = registry;
        this.reloads = reloads;
        this.view = view;
        this.limits = limits;
    }

    /** @return the queries that are ready to advance */
    Set<QuerySubscription> planAll() {
        for (Set<QuerySubscription> open = settleGroups(); !open.isEmpty(); open = settleGroups()) {
            planned.addAll(open);
            open.removeIf(query -> query.session.isSuspended());
            plan(open);
        }
        settled.forEach(QueryGroup::trim);
        planned.stream().filter(query -> query.session.isSuspended()).forEach(QuerySubscription::forgetMissed);
        planned.removeIf(query -> query.session.isSuspended());
        return planned;
    }

    /** @return the queries that have to look again */
    private Set<QuerySubscription> settleGroups() {
        Set<QueryGroup> groups = registry.takeUnsettled();
        DatabaseOrder databaseOrder = new DatabaseOrder();
        groups.forEach(group -> databaseOrder.add(group.sorted, group.sorted.placeMoving()));
        databaseOrder.placeAll(view.rows());
        groups.forEach(QueryGroup::settle);
        settled.addAll(groups);
        return registry.takeTouchedQueries();
    }

    private void plan(Set<QuerySubscription> queries) {
        Map<QuerySubscription, List<Key>> entering = new LinkedHashMap<>();
        Map<QuerySubscription, List<Key>> unjudged = new LinkedHashMap<>();
        Map<QueryGroup, List<QuerySubscription>> runShort = new LinkedHashMap<>();
        for (QuerySubscription query : queries) {
            VisibleRows.Walk walk = query.visibleRows.walk(query.demand, query.group.sorted);
            VisibleRows.Page page = walk.page();
            if (page != null) {
                entering.put(query, query.plan(page));
            } else if (walk.unjudged().isEmpty()) {
                runShort.computeIfAbsent(query.group, group -> new ArrayList<>())
                        .add(query);
            } else if (query.visibleRows.scopeDecides && !query.group.hasPaths()) {
                walk.unjudged().forEach(candidate -> query.visibleRows.set(candidate, true, false));
                registry.noteUnsettled(query.group);
                registry.touch(query);
            } else {
                askForVerdicts(query, walk.unjudged(), unjudged);
            }
        }
        Set<Key> wanted = new HashSet<>();
        entering.values().forEach(wanted::addAll);
        unjudged.values().forEach(wanted::addAll);
        view.rows().load(wanted);
        unjudged.forEach((query, keys) -> judge(query.group, rowsOf(keys), List.of(query.visibleRows)));
        entering.forEach(this::checkEntering);
        runShort.forEach(this::refill);
    }

    private void askForVerdicts(
            QuerySubscription query, List<Candidate> candidates, Map<QuerySubscription, List<Key>> unjudged) {
        List<Key> keys = candidates.stream().map(candidate -> candidate.key).toList();
        long further =
                keys.stream().filter(key -> !readForVerdicts.contains(key)).count();
        if (readForVerdicts.size() + further > limits.rows()) {
            leaveToLoaders(query);
        } else {
            readForVerdicts.addAll(keys);
            unjudged.put(query, keys);
            registry.touch(query);
        }
    }

    /** A row is hidden against its verdict if it was written past the log, or if a policy breaks its promise. */
    private void checkEntering(QuerySubscription query, List<Key> keys) {
        List<Row> hidden = rowsOf(keys).stream()
                .filter(row -> !query.group.id.selection().isVisible(row, query.session.audience(), view))
                .toList();
        judge(query.group, hidden, query.group.audiences.values());
    }

    private void judge(QueryGroup group, List<Row> rows, Collection<VisibleRows> forWhom) {
        if (!rows.isEmpty()) {
            view.prepare(group.filter, rows);
            rows.forEach(row -> group.judge(row, forWhom, view));
        }
    }

    private void refill(QueryGroup group, List<QuerySubscription> queries) {
        long limit = RowDemand.withReserve(2 * group.sorted.rows().size());
        for (QuerySubscription query : queries) {
            limit = Math.max(limit, (long) RowDemand.withReserve(query.demand.rows()) + query.extraReserve());
        }
        if (limit > LONGEST_REFILL || refillNanos + group.listingNanos() > limits.nanos()) {
            queries.forEach(this::leaveToLoaders);
            return;
        }
        Rows.Listing listing = view.rows().list(group.id.selection(), (int) limit);
        refillNanos += listing.nanos();
        group.refill(listing);
    }

    private void leaveToLoaders(QuerySubscription query) {
        query.growReserve();
        reloads.reload(query.session);
    }

    private List<Row> rowsOf(List<Key> keys) {
        return keys.stream().map(view.rows()::get).toList();
    }
}
