package io.liverecord.internal.syncchannel;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Window;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Reads the request of an {@code open}. Nothing in it is ignored, since that could widen the result. */
public final class RequestReader {
    private static final List<String> FEED_FIELDS = List.of("kind", "model", "where", "resumed", "reload");
    private static final List<String> QUERY_FIELDS =
            List.of("kind", "model", "where", "resumed", "sort", "limit", "offset", "count", "include", "scope");

    private final Catalog catalog;

    public RequestReader(Catalog catalog) {
        this.catalog = catalog;
    }

    /** Suggests no name, because the viewer may not be meant to know the other models. */
    public Model model(String name) {
        Model model = catalog.models().live(name);
        if (model == null) {
            throw Refusal.badRequest("There is no model " + Text.excerpt(name)
                    + ". Check its spelling, and that the entity has @LiveRecord.");
        }
        return model;
    }

    Opening read(int sid, JsonValue value) {
        if (!(value instanceof JsonObject fields)) {
            throw Refusal.badRequest("A request must be an object with \"kind\" and \"model\".");
        }
        Request.Kind kind =
                switch (fields.getString("kind", "")) {
                    case "subscribe" -> Request.Kind.SUBSCRIBE;
                    case "autoload" -> Request.Kind.AUTOLOAD;
                    case "query" -> Request.Kind.QUERY;
                    default -> throw Refusal.badRequest("\"kind\" must be subscribe, autoload or query.");
                };
        List<String> known = kind == Request.Kind.QUERY ? QUERY_FIELDS : FEED_FIELDS;
        for (String name : fields.keySet()) {
            if (!known.contains(name)) {
                throw Refusal.badRequest(
                        "There is no option " + Text.excerpt(name) + "." + Text.suggestion(name, known));
            }
        }
        Request request = new Request(
                kind,
                model(fields.getString("model", "")),
                field(fields, "where"),
                scopes(field(fields, "scope")),
                flag(fields, "reload"),
                field(fields, "sort"),
                new Window(number(fields, "offset", 0), number(fields, "limit", Window.NO_LIMIT)),
                countLimit(fields),
                include(field(fields, "include")),
                null);
        return new Opening(sid, request, flag(fields, "resumed"));
    }

    private static JsonValue field(JsonObject fields, String name) {
        return fields.getOrDefault(name, JsonValue.NULL);
    }

    private static boolean flag(JsonObject fields, String name) {
        return switch (field(fields, name).getValueType()) {
            case TRUE -> true;
            case FALSE, NULL -> false;
            default -> throw Refusal.badRequest("\"" + name + "\" must be true or false.");
        };
    }

    private static int countLimit(JsonObject fields) {
        return switch (field(fields, "count").getValueType()) {
            case TRUE -> Request.EXACT_COUNT;
            case FALSE -> Request.NO_COUNT;
            default -> number(fields, "count", Request.EXACT_COUNT);
        };
    }

    /** Also as text, which is how a form or a URL gives a page number. */
    private static int number(JsonObject fields, String name, int fallback) {
        JsonValue value = field(fields, name);
        if (value.equals(JsonValue.NULL)) {
            return fallback;
        }
        String text = value instanceof JsonString string ? string.getString().strip() : value.toString();
        if (!(value instanceof JsonString || value instanceof JsonNumber) || !text.matches("\\d{1,18}")) {
            String flags = name.equals("count") ? "true, false or " : "";
            throw Refusal.badRequest(
                    "\"" + name + "\" must be " + flags + "a whole number, 0 or more, not " + Text.excerpt(text) + ".");
        }
        return (int) Math.min(Long.parseLong(text), Window.NO_LIMIT);
    }

    private List<String> include(JsonValue value) {
        if (value.equals(JsonValue.NULL)) {
            return List.of();
        }
        if (!(value instanceof JsonArray list) || !list.stream().allMatch(JsonString.class::isInstance)) {
            throw Refusal.badRequest("\"include\" must be a list of paths, such as [\"reviews.user\"].");
        }
        List<String> paths = list.getValuesAs(JsonString::getString);
        int limit = catalog.settings().number(Setting.INCLUDES);
        Set<String> branches = new HashSet<>();
        for (String path : paths) {
            for (int end = path.length(); end >= 0; end = end == 0 ? -1 : path.lastIndexOf('.', end - 1)) {
                if (branches.add(path.substring(0, end)) && branches.size() > limit) {
                    throw Setting.INCLUDES.exceeded("A query may include " + limit + " associations.");
                }
            }
        }
        return paths;
    }

    private static Map<String, List<JsonValue>> scopes(JsonValue value) {
        Map<String, List<JsonValue>> scopes = new TreeMap<>();
        if (value.equals(JsonValue.NULL)) {
            return scopes;
        }
        if (!(value instanceof JsonObject byName) || !byName.values().stream().allMatch(JsonArray.class::isInstance)) {
            throw Refusal.badRequest("\"scope\" must give each name a list of arguments, such as {\"mine\":[]}.");
        }
        byName.forEach((name, arguments) -> scopes.put(name, arguments.asJsonArray()));
        return scopes;
    }
}
