package io.liverecord.internal.cable;

import io.liverecord.internal.Refusal;
import jakarta.json.JsonObject;

/** Serves subscriptions. Implementations are found as CDI beans. */
public interface CableChannel {
    boolean serves(String channelName);

    /**
     * Runs on a managed thread with no request context, never beside another command of the same connection. What it
     * sends precedes the confirmation.
     *
     * @param identifier the client's text, which frames must echo
     * @param params the identifier, parsed; it includes {@code channel}
     * @throws Refusal to reject the subscription
     */
    CableSubscription subscribe(CableConnection connection, String identifier, JsonObject params);

    /** The refusal of a subscription, in terms that this channel's clients know. */
    default Refusal reword(Refusal refusal) {
        return refusal;
    }
}
