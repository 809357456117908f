package io.liverecord.internal.feedchannel;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.channel.StreamFeeds;
import io.liverecord.internal.feed.ModelFeed;
import io.liverecord.internal.feed.ModelFeeds;
import io.liverecord.internal.filter.Filter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The model feed of one stream of one channel subscription. */
final class ChannelFeed implements StreamFeeds.Feed, ModelFeed.Listener {
    private final StreamFeeds.Sink sink;
    private final RecordAllowance.Share share;
    private final Duration patience;
    private final CountDownLatch settled = new CountDownLatch(1);
    private final ModelFeed feed;
    private volatile @Nullable Refusal failure;

    ChannelFeed(
            ModelFeeds feeds,
            List<Filter> filters,
            StreamFeeds.Sink sink,
            RecordAllowance.Share share,
            Duration patience) {
        this.sink = sink;
        this.share = share;
        this.patience = patience;
        this.feed = feeds.open(filters, sink.connection().viewer(), false, this);
    }

    @Override
    public void awaitStart() {
        if (!settlesInTime()) {
            close();
            failed(new Refusal(Refusal.Code.SERVER_ERROR, "The stream's records could not be read in time."));
        }
        Refusal reason = failure;
        if (reason != null) {
            throw reason;
        }
    }

    @Override
    public void close() {
        feed.close();
        share.release();
        settled.countDown();
    }

    @Override
    public void started() {
        settled.countDown();
    }

    @Override
    public void holds(int records) {
        share.resize(records);
    }

    @Override
    public void message(String json) {
        sink.deliver().accept(json);
    }

    @Override
    public void failed(Refusal reason) {
        failure = reason;
        share.release();
        sink.fail().accept(reason);
        settled.countDown();
    }

    private boolean settlesInTime() {
        try {
            return settled.await(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
