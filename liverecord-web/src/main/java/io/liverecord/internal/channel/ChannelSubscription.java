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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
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
    private final List<StreamFeeds.Feed> starting = new ArrayList<>();
    private boolean ended;
    private @Nullable Refusal failure;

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
            Refusal rejection = failure();
            if (rejection != null) {
                throw rejection;
            }
        } catch (RuntimeException | Error thrown) {
            end();
            destroyBean.run();
            throw thrown;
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
        fail(Refusal.forbidden("The channel rejected this subscription."));
    }

    @Override
    public void streamFrom(String name) {
        listen(StreamNames.named(name), this::send, sink -> context.feeds().named(name, sink));
    }

    @Override
    public void streamFrom(String name, Function<JsonValue, @Nullable Object> callback) {
        listen(
                StreamNames.named(name),
                through(callback),
                sink -> context.feeds().named(name, sink));
    }

    @Override
    public void streamFor(Object entity) {
        listen(
                context.streamOf(type, entity),
                this::send,
                sink -> context.feeds().of(type.name(), entity, sink));
    }

    @Override
    public void streamFor(Object entity, Function<JsonValue, @Nullable Object> callback) {
        listen(
                context.streamOf(type, entity),
                through(callback),
                sink -> context.feeds().of(type.name(), entity, sink));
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
        for (StreamFeeds.Feed feed = nextStarting(); feed != null; feed = nextStarting()) {
            feed.awaitStart();
        }
        if (result != null) {
            transmit(result);
        }
    }

    private synchronized void send(String message) {
        if (!ended) {
            connection.sendMessage(identifier, message);
        }
    }

    private synchronized void listen(
            String stream, Consumer<String> receiver, Function<StreamFeeds.Sink, StreamFeeds.@Nullable Feed> openFeed) {
        Listening present = listening.get(stream);
        if (present != null) {
            present.passTo(receiver);
        } else if (!ended) {
            Listening listener = new Listening(connection);
            listener.passTo(receiver);
            StreamFeeds.Feed feed = openFeed.apply(new StreamFeeds.Sink(connection, listener::deliver, this::fail));
            if (feed != null) {
                listener.own(feed);
                starting.add(feed);
            }
            listening.put(stream, listener);
            streams.add(stream, listener);
            if (ended) {
                stop(stream);
            }
        }
    }

    private Consumer<String> through(Function<JsonValue, @Nullable Object> callback) {
        return message -> context.run(viewer(), () -> {
            Object changed = callback.apply(json.parse(message));
            if (changed != null) {
                transmit(changed);
            }
        });
    }

    private synchronized void stop(String stream) {
        Listening listener = listening.remove(stream);
        if (listener != null) {
            streams.remove(stream, listener);
            starting.remove(listener.feed());
            listener.stop();
        }
    }

    private synchronized StreamFeeds.@Nullable Feed nextStarting() {
        return starting.isEmpty() ? null : starting.remove(starting.size() - 1);
    }

    private void fail(Refusal reason) {
        synchronized (this) {
            failure = failure == null ? reason : failure;
            end();
        }
        connection.reject(identifier, this, reason);
    }

    private synchronized void end() {
        ended = true;
        stopAllStreams();
    }

    private synchronized boolean hasEnded() {
        return ended;
    }

    private synchronized @Nullable Refusal failure() {
        return failure;
    }
}
