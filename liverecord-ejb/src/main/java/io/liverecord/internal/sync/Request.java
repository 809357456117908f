package io.liverecord.internal.sync;

import io.liverecord.internal.model.Model;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Map;

/** What a client asks to subscribe to, before any policy has looked at it. */
public record Request(
        Kind kind,
        Model model,
        JsonValue where,
        Map<String, List<JsonValue>> scopes,
        boolean reload,
        JsonValue sort,
        Window window,
        List<String> include) {

    public enum Kind {
        SUBSCRIBE,
        AUTOLOAD,
        QUERY
    }

    /** A {@code subscribe} or an {@code autoload}. */
    public static Request feed(Kind kind, Model model, JsonValue where, boolean reload) {
        return new Request(kind, model, where, Map.of(), reload, JsonValue.NULL, Window.ALL, List.of());
    }
}
