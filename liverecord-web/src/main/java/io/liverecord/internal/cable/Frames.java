package io.liverecord.internal.cable;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import org.jspecify.annotations.Nullable;

/** The frames that an Action Cable server sends. Identifiers are given as the client wrote them. */
public final class Frames {
    static final String WELCOME = "{\"type\":\"welcome\"}";

    private Frames() {}

    public static String message(String identifier, String json) {
        return messageStart(identifier) + json + "}";
    }

    public static String error(String identifier, Refusal refusal) {
        return message(identifier, errorJson(refusal));
    }

    public static String errorJson(Refusal refusal) {
        return "{\"error\":{\"code\":\"" + refusal.code().wireName() + "\",\"message\":"
                + Text.json(refusal.getMessage()) + "}}";
    }

    public static String rejection(String identifier) {
        return "{\"identifier\":" + Text.json(identifier) + ",\"type\":\"reject_subscription\"}";
    }

    public static String confirmation(String identifier) {
        return "{\"identifier\":" + Text.json(identifier) + ",\"type\":\"confirm_subscription\"}";
    }

    static String messageStart(String identifier) {
        return "{\"identifier\":" + Text.json(identifier) + ",\"message\":";
    }

    public static String ping(long epochMillis) {
        return "{\"type\":\"ping\",\"message\":" + epochMillis / 1000 + "}";
    }

    static String disconnect(String reason, boolean reconnect, @Nullable String message) {
        return "{\"type\":\"disconnect\",\"reason\":" + Text.json(reason) + ",\"reconnect\":" + reconnect
                + (message == null ? "" : ",\"message\":" + Text.json(message)) + "}";
    }
}
