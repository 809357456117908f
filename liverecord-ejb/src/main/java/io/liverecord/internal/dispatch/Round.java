package io.liverecord.internal.dispatch;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.load.LoggedKeys;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.reading.SnapshotViews;
import io.liverecord.internal.reading.UnreadableRows;
import io.liverecord.internal.rights.RightsTracker;
import io.liverecord.internal.subscription.ChangeCause;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.Reloads;
import io.liverecord.internal.subscription.RoundLimits;
import io.liverecord.internal.subscription.Routing;
import io.liverecord.internal.sync.LogSignals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves every session to one snapshot. It first reads, which may fail and be repeated, and then routes, which changes
 * the sessions and so may not. Nothing is sent until the snapshot has ended well. Tenants are served one after the other.
 */
final class Round {
    private static final long MOST_BYTES = 32L << 20;
    private static final int ROWS_ALWAYS_ALLOWED = 8;

    private final Catalog catalog;
    private final SnapshotViews views;
    private final ClientsByTenant clients;
    private final LogSignals signals;
    private final LogTail before;
    private final boolean readsRows;
    private final RoundLimits limits;

    /** Set when routing begins. */
    private @Nullable LogTail reached;

    private @Nullable SnapshotView view;
    private List<UnreadableRows.News> news = List.of();
    private boolean leftLoadsWaiting;

    /** @param readsRows false to leave the changed rows to the loaders, after rounds have failed on them */
    Round(
            Catalog catalog,
            SnapshotViews views,
            ClientsByTenant clients,
            LogSignals signals,
            LogTail before,
            boolean readsRows,
            RoundLimits limits) {
        this.catalog = catalog;
        this.views = views;
        this.clients = clients;
        this.signals = signals;
        this.before = before;
        this.readsRows = readsRows;
        this.limits = limits;
    }

    @Nullable
    LogTail reached() {
        return reached;
    }

    /** The latest. Null until it reads records. */
    @Nullable
    SnapshotView view() {
        return view;
    }

    boolean leftLoadsWaiting() {
        return leftLoadsWaiting;
    }

    LogTail run(Snapshot snapshot) {
        LogTail tail = before.next(snapshot, limits.rows());
        views.noteHead(snapshot.head());
        // Before the views, which must know at least what the news tells of.
        news = views.unreadable().news(limits.rows());
        ChangedRecords all = changesIn(tail.changes(), tail);
        views.unreadable()
                .noteChanges(
                        key -> all.contains(key) || all.rewritten().contains(key.model()),
                        key -> all.of(key.model())
                                .getOrDefault(key, ChangeCause.WRITTEN)
                                .isCreation());
        if (!catalog.tenants().exist()) {
            clients.all().forEach(only -> serve(only, all, snapshot, tail));
            return tail;
        }
        ChangesByTenant entries = new ChangesByTenant(tail.changes());
        boolean concernsAll = !tail.flooded().isEmpty() || !news.isEmpty();
        // Also for the tenants who have no client here now.
        clearQuarantine(all);
        for (Clients group : clients.all()) {
            List<LogEntry> share = group.shareOf(entries);
            if (group.size() > 0 && !tail.lost() && (concernsAll || !share.isEmpty() || group.wantsRound())) {
                serve(group, changesIn(share, tail), snapshot, tail);
            }
        }
        beginRouting(tail);
        return tail;
    }

    private void serve(Clients group, ChangedRecords changes, Snapshot snapshot, LogTail tail) {
        snapshot.switchTo(group.tenant);
        SnapshotView view = views.forRound(snapshot);
        this.view = view;
        news.forEach(row -> add(row, changes));
        RightsTracker.Update rights = group.rights.read(changes, view, group.loads::mayConcern, readsRows);
        Reloads reloads = new Reloads(group.registry, session -> group.suspendAndRefresh(session, before.cursor()));
        Routing routing = new Routing(group.registry, reloads, view, changes, limits);
        routing.followPaths();
        leaveLargeChangesToLoaders(changes);
        routing.read();

        beginRouting(tail);
        if (!tail.lost()) {
            clearQuarantine(changes);
            group.loads.record(changes);
            rights.apply(reloads);
            routing.route();
            leftLoadsWaiting |= group.loads.activateFinished(routing, view);
            routing.finish();
            group.rights.scopes().trackScopesOf(view);
            view.verify();
        }
    }

    private void beginRouting(LogTail tail) {
        if (reached == null) {
            reached = tail;
            views.unreadable().told(news);
            tail.signals().forEach(this::signal);
        }
    }

    private void clearQuarantine(ChangedRecords changes) {
        changes.rootModels()
                .forEach(root -> views.clearQuarantine(changes.of(root).keySet()));
    }

    private ChangedRecords changesIn(List<LogEntry> entries, LogTail tail) {
        ChangedRecords changes = new ChangedRecords();
        for (LogEntry entry : entries) {
            Model model = catalog.models().byEntityName(entry.note().subject());
            if (model != null) {
                Key key = readsRows ? LoggedKeys.of(model.root(), entry.note()) : null;
                if (key == null) {
                    changes.rewrite(model);
                } else {
                    changes.add(
                            key, entry.note().kind() == EntryKind.CREATE ? ChangeCause.CREATED : ChangeCause.WRITTEN);
                }
            }
        }
        for (String name : tail.flooded()) {
            Model model = catalog.models().byEntityName(name);
            if (model != null) {
                changes.rewrite(model);
            }
        }
        return changes;
    }

    private void add(UnreadableRows.News row, ChangedRecords changes) {
        if (readsRows) {
            changes.add(row.key(), row.isCreation() ? ChangeCause.CREATED_AND_WRITTEN : ChangeCause.WRITTEN);
        } else {
            changes.rewrite(row.key().model());
        }
    }

    /** A round holds its rows in memory and cannot wait for a client. A load can do without the one and do the other. */
    private void leaveLargeChangesToLoaders(ChangedRecords changes) {
        for (Model root : List.copyOf(changes.rootModels())) {
            int rows = changes.of(root).size();
            if (rows > ROWS_ALWAYS_ALLOWED && views.bytesOf(root, rows) > MOST_BYTES) {
                changes.rewrite(root);
            }
        }
        changes.rewritten().forEach(changes::forget);
    }

    private void signal(LogEntry entry) {
        EntryKind kind = entry.note().kind();
        if (kind == EntryKind.RECEIPT) {
            clients.all().forEach(group -> group.acknowledge(entry, catalog.models()));
            return;
        }
        signals.fire(entry);
        if (kind != EntryKind.BROADCAST) {
            clients.all().forEach(group -> group.resync(entry.note()));
        }
    }
}
