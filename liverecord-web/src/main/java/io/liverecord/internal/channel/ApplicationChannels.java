package io.liverecord.internal.channel;

import io.liverecord.internal.cable.CableChannel;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.stream.Broadcasts;
import io.liverecord.internal.sync.LogSignals;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;

/** Joins the application's channels to the cable and to the broadcasts in the log. */
@ApplicationScoped
public class ApplicationChannels implements CableChannel {
    private final Streams streams = new Streams();

    @Inject
    private BeanManager beanManager;

    @Inject
    private ChannelExtension extension;

    @Inject
    private Deployment deployment;

    @Inject
    private Broadcasts broadcasts;

    @Inject
    private LogSignals signals;

    @Inject
    private Instance<StreamFeeds> feeds;

    private Channels channels;

    @PostConstruct
    void start() {
        channels = new Channels(
                extension.types(),
                new ChannelBeans(
                        beanManager, extension, deployment, feeds.isUnsatisfied() ? StreamFeeds.NONE : feeds.get()),
                streams,
                broadcasts.json());
        signals.listen(entry -> {
            Note note = entry.note();
            if (note.kind() == EntryKind.BROADCAST && note.payload() != null) {
                streams.publish(note.subject(), viewer -> note.payload());
            }
        });
    }

    public Streams streams() {
        return streams;
    }

    @Override
    public boolean serves(String channelName) {
        return channels.serves(channelName);
    }

    @Override
    public CableSubscription subscribe(CableConnection connection, String identifier, JsonObject params) {
        return channels.subscribe(connection, identifier, params);
    }
}
