package io.liverecord;

import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One client's subscription to a {@link Channel}. It may be kept and used from any thread; once it has ended, its
 * methods do nothing. Listening to a stream again replaces the earlier callback.
 */
public interface Subscription {
    Viewer viewer();

    /** What the client subscribed with, including {@code channel}. */
    JsonObject params();

    /**
     * Sends a message to this client alone, at once and whatever becomes of the current transaction.
     *
     * @param message a {@code JsonValue}, or anything that JSON-B can write but an entity
     */
    void transmit(Object message);

    /** Refuses or ends the subscription with the error {@code forbidden}. Nothing more is sent on it. */
    void reject();

    /** Passes on what is broadcast under this name, which all channels share. */
    void streamFrom(String name);

    /** As {@link #streamFrom(String)}, but sends the callback's result, or nothing if that is null. */
    void streamFrom(String name, Function<JsonValue, @Nullable Object> callback);

    /** Passes on what is broadcast to this channel and entity. No policy is asked: the channel decides who may. */
    void streamFor(Object entity);

    /** As {@link #streamFor(Object)}, but sends the callback's result, or nothing if that is null. */
    void streamFor(Object entity, Function<JsonValue, @Nullable Object> callback);

    /** Streams for the entity, or rejects if it is null. */
    default void streamForOrReject(@Nullable Object entity) {
        if (entity == null) {
            reject();
        } else {
            streamFor(entity);
        }
    }

    void stopStreamFrom(String name);

    void stopStreamFor(Object entity);

    void stopAllStreams();
}
