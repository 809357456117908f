package io.liverecord.internal.feed;

import io.liverecord.Viewer;
import io.liverecord.internal.capture.FeedBatch;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.sync.LogSignals;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.SyncEngine;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** This node's model feeds. Any thread may open one; all else happens on the dispatcher's. */
public final class ModelFeeds {
    final SyncEngine engine;
    final boolean namesActor;
    final LongSupplier nanoTime;

    private final long timeoutNanos;
    private final Set<ModelFeed> waiting = new LinkedHashSet<>();

    /** The batches whose end is in the present round. */
    private final Set<String> ended = new HashSet<>();

    private @Nullable Origins origins;
    private long originsSoFar;

    public ModelFeeds(SyncEngine engine, LogSignals signals, Settings settings, LongSupplier nanoTime) {
        this.engine = engine;
        this.namesActor = settings.flag(Setting.FEEDS_ACTOR);
        this.nanoTime = nanoTime;
        this.timeoutNanos = settings.duration(Setting.FEEDS_BATCH_TIMEOUT).toNanos();
        signals.listen(this::noteEnd);
        signals.onCycleEnd(this::endRound);
    }

    /**
     * @param filters as {@link Reports} gives them
     * @param sendsContent whether the first message creates all that the stream holds already
     */
    public ModelFeed open(List<Filter> filters, Viewer viewer, boolean sendsContent, ModelFeed.Listener listener) {
        ModelFeed feed = new ModelFeed(this, filters, viewer, sendsContent, listener);
        feed.connect();
        return feed;
    }

    /** All the commits of a round have the same entries. */
    Origins originsOf(Op.Commit commit) {
        if (origins == null) {
            origins = new Origins(commit.entries(), originsSoFar);
            originsSoFar += origins.size();
        }
        return origins;
    }

    /** The time-out is for a batch whose node died before it could write the end. */
    boolean isDue(Message message) {
        String batch = message.batch();
        return batch == null || ended.contains(batch) || nanoTime.getAsLong() - message.begunAt >= timeoutNanos;
    }

    void wake(ModelFeed feed) {
        waiting.add(feed);
    }

    private void noteEnd(LogEntry entry) {
        String batch = FeedBatch.endedBy(entry.note());
        if (batch != null) {
            ended.add(batch);
        }
    }

    private void endRound() {
        origins = null;
        waiting.removeIf(ModelFeed::sendDue);
        ended.clear();
    }
}
