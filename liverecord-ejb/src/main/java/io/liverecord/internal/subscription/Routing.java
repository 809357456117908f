package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.sync.Request;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Carries one round's changes to the sessions. Call its methods in the order in which they stand here. */
public final class Routing {
    private final Registry registry;
    private final SnapshotView view;
    private final ChangedRows changed;
    private final PathChanges paths;

    /** The changed rows of the models that sessions hold but no filter asks for. */
    private final List<Row> onlyHeld = new ArrayList<>();

    private final Map<QueryGroup, Set<Row>> catchUps = new LinkedHashMap<>();

    /** @param limit the most records that a change to related rows may add to the round */
    public Routing(Registry registry, SnapshotView view, ChangedRecords changes, int limit) {
        this.registry = registry;
        this.view = view;
        this.changed = new ChangedRows(changes, view.rows());
        this.paths = new PathChanges(view.rows(), limit);
    }

    /** Adds to the changes the records whose related rows changed. ChangedRecords no subscription. */
    public void followPaths() {
        paths.extend(changed.changes(), registry.groupsWithPaths);
    }

    /** Reads the changed rows that someone may want, one query per model. ChangedRecords no subscription. */
    public void read() {
        Holders holders = registry.holders();
        for (Model root : changed.changes().rootModels()) {
            for (Model model : root.family()) {
                if (registry.indexOf(model) != null) {
                    var unused = changed.of(model); // Kept for route().
                } else if (holders.hasAny(model)) {
                    List<Key> held =
                            changed.keysOf(model).stream().filter(holders::has).toList();
                    view.rows().load(held);
                    held.forEach(key -> onlyHeld.add(view.rows().get(key)));
                }
            }
        }
    }

    public void route() {
        onlyHeld.forEach(row -> registry.holders().update(row, view));
        for (Model root : changed.changes().rootModels()) {
            for (Model model : root.family()) {
                FilterIndex index = registry.indexOf(model);
                if (index != null) {
                    index.route(changed.of(model), registry.holders(), changed, view);
                }
            }
            registry.including(root).forEach(registry::touch);
        }
    }

    /**
     * Turns what a load found into subscriptions, and catches them up.
     *
     * @param missed what changed since the load began, this round included; related records are added to it
     * @param wasSent which of a resumed feed's records the load staged
     */
    public void join(Session session, List<LoadResult> loaded, ChangedRecords missed, Predicate<Key> wasSent) {
        ChangedRows beforePaths = new ChangedRows(missed, view.rows());
        for (LoadResult found : loaded) {
            Set<Model> families = found.rootModels();
            if (found.opening().request().kind() == Request.Kind.QUERY) {
                QuerySubscription query = registry.join(session, found, beforePaths);
                session.add(query, families);
                ChangedRows all = withRelated(query.group, found, beforePaths);
                if (!found.census().isSkipped()) {
                    catchUps.computeIfAbsent(query.group, group -> new LinkedHashSet<>())
                            .addAll(all.of(query.request().model()));
                }
            } else {
                MatchSubscription feed = new MatchSubscription(
                        registry, session, found.opening(), found.selection().filter());
                session.add(feed, families);
                feed.group().relate(found.related());
                ChangedRows all = withRelated(feed.group(), found, beforePaths);
                feed.start(found, found.opening().isResumed(), wasSent, all, view);
            }
        }
    }

    /** Moves the windows, follows the includes, and sends the records that either of them lacks. */
    public void finish() {
        catchUps.keySet().removeIf(group -> group.audiences.isEmpty());
        catchUps.forEach((group, rows) -> group.update(List.copyOf(rows), changed, view));
        Set<QuerySubscription> queries = new LinkedHashSet<>();
        do {
            queries.addAll(registry.touchedQueries);
            registry.touchedQueries.clear();
            queries.removeIf(query -> query.session.isSuspended());
        } while (!plan(queries));
        List<IncludeWalk.Start> starts = new ArrayList<>();
        queries.forEach(query -> starts.add(query.advance(changed, view)));
        IncludeWalk.walk(starts, view);

        view.rows().load(registry.fills.stream().map(Registry.Fill::key).toList());
        registry.fills.forEach(fill -> fill.session().replica().update(fill.key(), view));
        registry.fills.clear();
    }

    private ChangedRows withRelated(FilterGroup group, LoadResult found, ChangedRows missed) {
        if (!group.hasPaths()) {
            return missed;
        }
        ChangedRecords extended = new ChangedRecords();
        extended.addAll(missed.changes(), found.selection().rootModels());
        paths.extend(extended, List.of(group));
        extended.invalidated().forEach(missed.changes()::invalidateVerdicts);
        return new ChangedRows(extended, view.rows());
    }

    /** @return false if a row that was to enter turned out to have been changed past the log; its group now knows */
    private boolean plan(Set<QuerySubscription> queries) {
        Map<QuerySubscription, List<Key>> entering = new LinkedHashMap<>();
        Set<Key> wanted = new HashSet<>();
        for (QuerySubscription query : queries) {
            List<Key> keys = query.plan(view);
            entering.put(query, keys);
            wanted.addAll(keys);
        }
        view.rows().load(wanted);
        entering.forEach((query, keys) -> {
            List<Row> ghosts = keys.stream()
                    .map(view.rows()::get)
                    .filter(row ->
                            view.visible(row, query.session.audience()).isEmpty())
                    .toList();
            if (!ghosts.isEmpty()) {
                query.group.update(ghosts, changed, view);
            }
        });
        return registry.touchedQueries.isEmpty();
    }
}
