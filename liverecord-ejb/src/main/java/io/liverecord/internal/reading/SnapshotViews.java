package io.liverecord.internal.reading;

import io.liverecord.internal.config.Settings;
import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.policy.Policies;
import java.util.Set;

/** Opens views of snapshots, and holds the little that outlasts one. Thread-safe, but for {@link #forRound}. */
public final class SnapshotViews {
    final Models models;
    final Policies policies;
    final FilterParser parser;
    final RowSizes sizes = new RowSizes();
    final FaultLog faultLog = new FaultLog();

    private final RecentVersions recent = new RecentVersions();
    private volatile String secret = "";

    private final UnreadableRows unreadable;

    public SnapshotViews(Models models, Policies policies, Settings settings, LogStore store) {
        this.unreadable = new UnreadableRows(new RowTrials(store, policies));
        this.models = models;
        this.policies = policies;
        this.parser = new FilterParser(policies, settings);
    }

    /** Takes the secret that stamps are made with. Each round calls it first. */
    public void noteHead(LogHead head) {
        secret = head.secret();
    }

    /** For the dispatcher alone, whose snapshots follow one another: only it makes patches. */
    public SnapshotView forRound(Snapshot snapshot) {
        return new SnapshotView(this, snapshot, secret, recent);
    }

    public SnapshotView forLoad(Snapshot snapshot) {
        return new SnapshotView(this, snapshot, secret, null);
    }

    public UnreadableRows unreadable() {
        return unreadable;
    }

    /** Gives the policy another chance on records that changed. */
    public void clearQuarantine(Set<Key> rootKeys) {
        faultLog.clearQuarantine(rootKeys);
    }

    /** How many rows of this model one step of a load should read. */
    public int pageSize(Model model) {
        return sizes.pageSize(model);
    }

    /** An estimate. */
    public long bytesOf(Model model, int rows) {
        return sizes.bytesOf(model, rows);
    }
}
