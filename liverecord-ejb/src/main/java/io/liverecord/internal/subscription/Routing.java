package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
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

    private final Reloads reloads;
    private final RoundLimits limits;
    /** Groups where too many of the rows that a load found were related to a row that changed meanwhile. */
    private final Set<FilterGroup> untracedByLoads = new LinkedHashSet<>();

    private Set<FilterGroup> untraced = Set.of();

    public Routing(Registry registry, Reloads reloads, SnapshotView view, ChangedRecords changes, RoundLimits limits) {
        this.registry = registry;
        this.reloads = reloads;
        this.view = view;
        this.limits = limits;
        this.changed = new ChangedRows(changes, view.rows());
        this.paths = new PathChanges(view.rows(), limits.rows());
    }

    /** Adds to the changes the records whose related rows changed. It changes no subscription. */
    public void followPaths() {
        untraced = paths.extend(changed.changes(), registry.groupsWithPaths);
    }

    /** Reads the changed rows that someone may want, one query per model. It changes no subscription. */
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
        untraced.forEach(reloads::reload);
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

    /** Whether changes to related rows during a load can have given it matches that cannot be listed. */
    public boolean hasLostTrack(LoadResult result, ChangedRecords missed) {
        return paths.isUntraceable(result.selection().filter(), missed);
    }

    /**
     * Turns what a load found into subscriptions, and catches them up.
     *
     * @param missed what changed since the load began, this round included
     * @param wasSent which records of a resumed {@code subscribe} or {@code autoload} the load staged
     * @param isCurrent false if its verdicts may be out of date, and another load will follow
     */
    public void activate(
            Session session,
            List<LoadResult> results,
            ChangedRecords missed,
            Predicate<Key> wasSent,
            boolean isCurrent) {
        ChangedRows beforePaths = new ChangedRows(missed, view.rows());
        for (LoadResult result : results) {
            if (result.isQuery()) {
                QuerySubscription query = registry.add(session, result, beforePaths, isCurrent);
                session.add(query, result.rootModels());
                ChangedRows all = withRelated(query.group, result, beforePaths);
                query.group.merge(
                        result.scan(), query.visibleRows, all.of(query.request().model()));
            } else {
                MatchSubscription matching = new MatchSubscription(
                        registry, session, result.opening(), result.selection().filter());
                session.add(matching, result.rootModels());
                ChangedRows all = withRelated(matching.group(), result, beforePaths);
                matching.start(result, result.opening().isResumed(), wasSent, all, view);
            }
        }
    }

    /** Moves the windows, follows the includes, and sends the records that either of them lacks. */
    public void finish() {
        untracedByLoads.forEach(reloads::reload);
        List.copyOf(registry.unsettled()).forEach(group -> group.catchUp(changed, view));
        List<IncludeWalk.Start> starts = new ArrayList<>();
        for (QuerySubscription query : new WindowPlanner(registry, reloads, view, limits).planAll()) {
            starts.add(query.advance(changed, view));
        }
        IncludeWalk.walk(starts, view);
        view.rows().load(registry.fills.stream().map(Registry.Fill::key).toList());
        registry.fills.forEach(fill -> fill.session().replica().update(fill.key(), view));
        registry.fills.clear();
    }

    private ChangedRows withRelated(FilterGroup group, LoadResult result, ChangedRows missed) {
        if (!group.hasPaths()) {
            return missed;
        }
        result.scan().related().forEach(group.related::relink);
        ChangedRecords extended = new ChangedRecords();
        extended.addAll(missed.changes(), result.selection().rootModels());
        boolean isTraced = paths.extend(extended, List.of(group)).isEmpty();
        if (!isTraced && !hasLostTrack(result, missed.changes())) {
            untracedByLoads.add(group);
        }
        return new ChangedRows(extended, view.rows());
    }
}
