package io.liverecord.internal.cable;

import jakarta.json.JsonObject;

/** One subscription of one connection. Its methods never run side by side, nor on the dispatcher's thread. */
public interface CableSubscription {
    /** @throws io.liverecord.internal.Refusal to send the client an error; the subscription lives on */
    void receive(JsonObject data);

    /** While this is true the client is not confirmed; the subscription sends the confirmation itself when it is ready. */
    default boolean isPending() {
        return false;
    }

    /** Called exactly once, when the client unsubscribes or the connection ends. */
    void close();
}
