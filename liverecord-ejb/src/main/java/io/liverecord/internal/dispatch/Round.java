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
 * the sessions and so may not. Nothing is sent until the snapshot has ended well.
 */
final class Round {
    private static final long MOST_BYTES = 32L << 20;
    private static final int ROWS_ALWAYS_ALLOWED = 8;

    private final Catalog catalog;
    private final SnapshotViews views;
    private final Clients clients;
    private final LogSignals signals;
    private final LogTail before;
    private final boolean readsRows;
    private final RoundLimits limits;

    /** Set when routing begins. */
    private @Nullable LogTail reached;

    private @Nullable SnapshotView view;
    private boolean leftLoadsWaiting;

    /** @param readsRows false to leave the changed rows to the loaders, after rounds have failed on them */
    Round(
            Catalog catalog,
            SnapshotViews views,
            Clients clients,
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

    /** Null until it has read the log. */
    @Nullable
    SnapshotView view() {
        return view;
    }

    boolean leftLoadsWaiting() {
        return leftLoadsWaiting;
    }

    LogTail run(Snapshot snapshot) {
        LogTail tail = before.next(snapshot, limits.rows());
        // Before the view, which must know at least what the news tells of.
        List<UnreadableRows.News> news = views.unreadable().news(limits.rows());
        SnapshotView view = views.forRound(snapshot);
        this.view = view;
        ChangedRecords changes = changesIn(tail);
        views.unreadable()
                .noteChanges(
                        key -> changes.contains(key) || changes.rewritten().contains(key.model()),
                        key -> changes.of(key.model())
                                .getOrDefault(key, ChangeCause.WRITTEN)
                                .isCreation());
        news.forEach(row -> add(row, changes));
        RightsTracker.Update rights = clients.rights.read(changes, view, clients.loads::mayConcern, readsRows);
        Reloads reloads = new Reloads(clients.registry, session -> clients.suspendAndRefresh(session, before.cursor()));
        Routing routing = new Routing(clients.registry, reloads, view, changes, limits);
        routing.followPaths();
        leaveLargeChangesToLoaders(changes);
        routing.read();

        reached = tail;
        views.unreadable().told(news);
        tail.signals().forEach(this::signal);
        if (!tail.lost()) {
            changes.rootModels()
                    .forEach(root -> views.clearQuarantine(changes.of(root).keySet()));
            clients.loads.record(changes);
            rights.apply(reloads);
            routing.route();
            leftLoadsWaiting = clients.loads.activateFinished(routing, view);
            routing.finish();
            clients.rights.scopes().trackScopesOf(view);
            view.verify();
        }
        return tail;
    }

    private ChangedRecords changesIn(LogTail tail) {
        ChangedRecords changes = new ChangedRecords();
        for (LogEntry entry : tail.changes()) {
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
            clients.acknowledge(entry, catalog.models());
            return;
        }
        signals.fire(entry);
        if (kind != EntryKind.BROADCAST) {
            clients.resync(entry.note().subject());
        }
    }
}
