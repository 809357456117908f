package io.liverecord.internal.channel;

import io.liverecord.internal.cable.CableChannel;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.stream.MessageJson;
import jakarta.json.JsonObject;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/** Starts subscriptions to the application's channels. */
final class Channels implements CableChannel {
    private final Map<String, ChannelType> types;
    private final ChannelContext context;
    private final Streams streams;
    private final MessageJson json;

    Channels(Map<String, ChannelType> types, ChannelContext context, Streams streams, MessageJson json) {
        this.types = Map.copyOf(types);
        this.context = context;
        this.streams = streams;
        this.json = json;
    }

    @Override
    public boolean serves(String channelName) {
        return types.containsKey(channelName);
    }

    @Override
    public CableSubscription subscribe(CableConnection connection, String identifier, JsonObject params) {
        ChannelType type = Objects.requireNonNull(types.get(params.getString("channel")));
        ChannelMethod.checkRoles(type.type(), connection.viewer());
        AtomicReference<ChannelSubscription> started = new AtomicReference<>();
        context.run(connection.viewer(), () -> {
            ChannelSubscription subscription =
                    new ChannelSubscription(type, context, streams, json, connection, identifier, params);
            subscription.start();
            started.set(subscription);
        });
        return Objects.requireNonNull(started.get());
    }
}
