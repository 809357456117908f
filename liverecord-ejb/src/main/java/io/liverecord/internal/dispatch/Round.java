package io.liverecord.internal.dispatch;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.load.LoggedKeys;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Reading;
import io.liverecord.internal.reading.Readings;
import io.liverecord.internal.subscription.Cause;
import io.liverecord.internal.subscription.Changes;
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
    private final Readings readings;
    private final Clients clients;
    private final LogSignals signals;
    private final LogTail before;
    private final boolean readsRows;
    private final int limit;

    /** Set when routing begins. */
    private @Nullable LogTail reached;

    private boolean leftLoadsWaiting;

    /** @param readsRows false to leave the changed rows to the loaders, after rounds have failed on them */
    Round(Catalog catalog, Readings readings, Clients clients, LogSignals signals, LogTail before, boolean readsRows) {
        this.catalog = catalog;
        this.readings = readings;
        this.clients = clients;
        this.signals = signals;
        this.before = before;
        this.readsRows = readsRows;
        this.limit = catalog.settings().number(Setting.CHANGES_PER_ROUND);
    }

    @Nullable
    LogTail reached() {
        return reached;
    }

    boolean leftLoadsWaiting() {
        return leftLoadsWaiting;
    }

    LogTail run(Snapshot snapshot) {
        LogTail tail = before.next(snapshot, limit);
        Reading reading = readings.forRound(snapshot);
        Changes changes = changesIn(tail);
        new Ripple(catalog.policies().dependencies(), limit)
                .spread(
                        changes,
                        reading.rows(),
                        root -> clients.registry.isWatched(root) || clients.loading.mayConcern(root));
        Routing routing = new Routing(clients.registry, reading, changes, limit);
        routing.followPaths();
        leaveLargeChangesToLoaders(changes);
        routing.read();

        reached = tail;
        tail.signals().forEach(this::signal);
        if (!tail.lost()) {
            changes.families().forEach(root -> readings.pardon(changes.of(root).keySet()));
            readings.doubt(changes.doubted());
            reading.moveTo(readings.generations());
            clients.loading.record(changes);
            clients.refresh(changes, before.cursor());
            routing.route();
            leftLoadsWaiting = clients.loading.join(routing, reading);
            routing.finish();
            reading.verify();
        }
        return tail;
    }

    private Changes changesIn(LogTail tail) {
        Changes changes = new Changes();
        for (LogEntry entry : tail.changes()) {
            Model model = catalog.models().byEntityName(entry.note().subject());
            if (model != null) {
                Key key = readsRows ? LoggedKeys.of(model.root(), entry.note()) : null;
                if (key == null) {
                    changes.rewrite(model);
                } else {
                    changes.add(key, entry.note().kind() == EntryKind.CREATE ? Cause.CREATED : Cause.WRITTEN);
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

    /** A round holds its rows in memory and cannot wait for a client. A load can do without the one and do the other. */
    private void leaveLargeChangesToLoaders(Changes changes) {
        for (Model root : List.copyOf(changes.families())) {
            int rows = changes.of(root).size();
            if (rows > ROWS_ALWAYS_ALLOWED && readings.bytesOf(root, rows) > MOST_BYTES) {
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
