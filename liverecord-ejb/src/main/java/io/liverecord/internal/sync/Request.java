package io.liverecord.internal.sync;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Model;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks to subscribe to, before any policy has looked at it.
 *
 * @param countLimit how many matches a query counts at most: {@link #NO_COUNT}, a number, or {@link #EXACT_COUNT}
 * @param trusted stands in for {@code where}
 */
public record Request(
        Kind kind,
        Model model,
        JsonValue where,
        Map<String, List<JsonValue>> scopes,
        boolean reload,
        JsonValue sort,
        Window window,
        int countLimit,
        List<String> include,
        @Nullable Filter trusted) {

    public static final int NO_COUNT = -1;
    public static final int EXACT_COUNT = Integer.MAX_VALUE;

    public enum Kind {
        SUBSCRIBE,
        AUTOLOAD,
        QUERY
    }

    /** For people to read. */
    public String whereText() {
        return where.equals(JsonValue.NULL) ? "{}" : where.toString();
    }

    /** A {@code subscribe} or an {@code autoload}. */
    public static Request feed(Kind kind, Model model, JsonValue where, boolean reload) {
        return new Request(kind, model, where, Map.of(), reload, JsonValue.NULL, Window.ALL, NO_COUNT, List.of(), null);
    }

    /** A query that the server itself makes for a viewer, who needs no right to query for it. */
    public static Request of(Filter trusted) {
        return new Request(
                Kind.QUERY,
                trusted.model(),
                JsonValue.NULL,
                Map.of(),
                false,
                JsonValue.NULL,
                Window.ALL,
                NO_COUNT,
                List.of(),
                trusted);
    }
}
