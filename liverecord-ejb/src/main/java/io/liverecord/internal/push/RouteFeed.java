package io.liverecord.internal.push;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.feed.ModelFeed;
import io.liverecord.internal.feed.ModelFeeds;
import java.lang.System.Logger.Level;

/** The model feed of one route, whose messages go to the backlog. */
final class RouteFeed implements ModelFeed.Listener {
    private static final System.Logger LOG = System.getLogger(RouteFeed.class.getName());

    private final Route route;
    private final Backlog backlog;
    private final ModelFeed feed;
    private volatile boolean failed;

    RouteFeed(Route route, ModelFeeds feeds, Backlog backlog, boolean sendsContent) {
        this.route = route;
        this.backlog = backlog;
        this.feed = feeds.open(route.filters(), route.viewer(), sendsContent, this);
    }

    @Override
    public void message(String json) {
        backlog.add(new Backlog.Item(route.stream(), route, json));
    }

    @Override
    public void failed(Refusal reason) {
        LOG.log(Level.ERROR, "The pushed feed of " + route.filters() + " stopped for now. " + reason.getMessage());
        failed = true;
    }

    boolean hasFailed() {
        return failed;
    }

    void close() {
        feed.close();
    }
}
