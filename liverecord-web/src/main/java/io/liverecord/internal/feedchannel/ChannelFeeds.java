package io.liverecord.internal.feedchannel;

import io.liverecord.internal.channel.StreamFeeds;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.feed.ModelFeeds;
import io.liverecord.internal.feed.Reports;
import io.liverecord.internal.filter.Filter;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens a model feed when a channel listens to a stream that some model reports to. */
@ApplicationScoped
public class ChannelFeeds implements StreamFeeds {
    @Inject
    private Deployment deployment;

    @Inject
    private Reports reports;

    @Inject
    private ModelFeeds feeds;

    @Inject
    private Allowances allowances;

    @Override
    public @Nullable Feed named(String name, Sink sink) {
        return open(reports.named(name), sink);
    }

    @Override
    public @Nullable Feed of(String channelName, Object entity, Sink sink) {
        return open(
                reports.of(
                        channelName,
                        deployment.catalog().models().ofEntity(entity).keyOf(entity)),
                sink);
    }

    private @Nullable Feed open(List<Filter> filters, Sink sink) {
        return filters.isEmpty()
                ? null
                : new ChannelFeed(
                        feeds,
                        filters,
                        sink,
                        allowances.of(sink.connection()).share(),
                        deployment.settings().duration(Setting.STALL_TIMEOUT));
    }
}
