package io.liverecord.internal.channel;

import io.liverecord.Subscription;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.stream.MessageJson;
import io.liverecord.internal.stream.StreamNames;
import io.liverecord.internal.viewer.Caller;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One subscription to an application's channel: its bean, and the streams that it listens to. */
final class ChannelSubscription implements Subscription, CableSubscription {
    private final ChannelType type;
    private final Object bean;
    private final Runnable destroyBean;
    private final ChannelContext context;
    private final Streams streams;
    private final MessageJson json;
    private final CableConnection connection;
    private final String identifier;
    private final JsonObject params;
    private final Map<String, Listening> listening = new HashMap<>(2);
    private boolean ended;

    ChannelSubscription(
            ChannelType type,
            ChannelContext context,
            Streams streams,
            MessageJson json,
            CableConnection connection,
            String identifier,
            JsonObject params) {
        this.type = type;
        this.context = context;
        this.streams = streams;
        this.json = json;
        this.connection = connection;
        this.identifier = identifier;
        this.params = params;
        ChannelContext.Handle created = context.create(type);
        this.bean = created.instance();
        this.destroyBean = created.destroy();
    }

    /** Runs the subscribed hook, in the request context that made the bean. */
    void start() {
        try {
            call(type.subscribed(), params);
            if (hasEnded()) {
                throw rejection();
            }
        } catch (RuntimeException | Error failure) {
            end();
            destroyBean.run();
            throw failure;
        }
    }

    @Override
    public void receive(JsonObject data) {
        JsonValue named = data.get("action");
        if (named != null && !(named instanceof JsonString)) {
            throw Refusal.badRequest("\"action\" must be a string.");
        }
        ChannelMethod action = type.action(named instanceof JsonString name ? name.getString() : "receive");
        if (!hasEnded()) {
            context.run(viewer(), () -> call(action, data));
        }
    }

    @Override
    public void close() {
        end();
        context.run(viewer(), () -> {
            try {
                call(type.unsubscribed(), params);
            } finally {
                destroyBean.run();
            }
        });
    }

    @Override
    public Caller viewer() {
        return connection.viewer();
    }

    @Override
    public JsonObject params() {
        return params;
    }

    @Override
    public void transmit(Object message) {
        send(json.write(message));
    }

    @Override
    public void reject() {
        end();
        connection.reject(identifier, this, rejection());
    }

    @Override
    public void streamFrom(String name) {
        listen(StreamNames.named(name), null);
    }

    @Override
    public void streamFrom(String name, Function<JsonValue, @Nullable Object> callback) {
        listen(StreamNames.named(name), callback);
    }

    @Override
    public void streamFor(Object entity) {
        listen(context.streamOf(type, entity), null);
    }

    @Override
    public void streamFor(Object entity, Function<JsonValue, @Nullable Object> callback) {
        listen(context.streamOf(type, entity), callback);
    }

    @Override
    public void stopStreamFrom(String name) {
        stop(StreamNames.named(name));
    }

    @Override
    public void stopStreamFor(Object entity) {
        stop(context.streamOf(type, entity));
    }

    @Override
    public synchronized void stopAllStreams() {
        List.copyOf(listening.keySet()).forEach(this::stop);
    }

    private void call(@Nullable ChannelMethod method, JsonObject data) {
        Object result = method == null ? null : method.call(bean, this, data, json);
        if (result != null) {
            transmit(result);
        }
    }

    private synchronized void send(String message) {
        if (!ended) {
            connection.sendMessage(identifier, message);
        }
    }

    private synchronized void listen(String stream, @Nullable Function<JsonValue, @Nullable Object> callback) {
        if (!ended) {
            Listening listener = listening.computeIfAbsent(stream, name -> new Listening());
            listener.callback = callback;
            streams.add(stream, listener);
        }
    }

    private synchronized void stop(String stream) {
        Listening listener = listening.remove(stream);
        if (listener != null) {
            listener.stopped = true;
            streams.remove(stream, listener);
        }
    }

    private synchronized void end() {
        ended = true;
        stopAllStreams();
    }

    private synchronized boolean hasEnded() {
        return ended;
    }

    private static Refusal rejection() {
        return Refusal.forbidden("The channel rejected this subscription.");
    }

    /** All messages pass through the connection's lane, so those with a callback stay in order with the others. */
    private final class Listening implements Streams.Listener {
        private volatile @Nullable Function<JsonValue, @Nullable Object> callback;
        private volatile boolean stopped;

        @Override
        public Caller viewer() {
            return connection.viewer();
        }

        @Override
        public void deliver(String message) {
            connection.execute(message.length(), () -> {
                if (!stopped && connection.isOpen()) {
                    pass(message, callback);
                }
            });
        }

        private void pass(String message, @Nullable Function<JsonValue, @Nullable Object> change) {
            if (change == null) {
                send(message);
                return;
            }
            context.run(viewer(), () -> {
                Object changed = change.apply(json.parse(message));
                if (changed != null) {
                    transmit(changed);
                }
            });
        }
    }
}
