package io.liverecord.internal.stream;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import jakarta.json.Json;
import jakarta.json.JsonReader;
import jakarta.json.JsonReaderFactory;
import jakarta.json.JsonValue;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.config.PropertyNamingStrategy;
import jakarta.persistence.Entity;
import java.io.StringReader;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the messages of channels into JSON and back, with the naming that records have. */
public final class MessageJson implements AutoCloseable {
    private final JsonReaderFactory readers = Json.createReaderFactory(Map.of());
    private final Jsonb jsonb;

    public MessageJson(Settings settings) {
        boolean snakeCase = settings.text(Setting.NAMING).equals("snake_case");
        jsonb = JsonbBuilder.create(new JsonbConfig()
                .withNullValues(true)
                .withPropertyNamingStrategy(
                        snakeCase
                                ? PropertyNamingStrategy.LOWER_CASE_WITH_UNDERSCORES
                                : PropertyNamingStrategy.IDENTITY));
    }

    /** @throws IllegalArgumentException if the message is an entity, or a collection or map that holds one */
    public String write(Object message) {
        Objects.requireNonNull(message, "A message must not be null");
        refuseEntities(message);
        return escapeLoneSurrogates(message instanceof JsonValue json ? json.toString() : jsonb.toJson(message));
    }

    public Object read(String json, Type type) {
        return jsonb.fromJson(json, type);
    }

    public JsonValue parse(String json) {
        try (JsonReader reader = readers.createReader(new StringReader(json))) {
            return reader.readValue();
        }
    }

    @Override
    public void close() {
        try {
            jsonb.close();
        } catch (Exception failure) {
            throw new IllegalStateException("JSON-B did not close", failure);
        }
    }

    /** JSON-B would write every attribute, whatever the policy hides. */
    private static void refuseEntities(@Nullable Object value) {
        if (value == null || value instanceof JsonValue) {
            return;
        }
        if (value instanceof Map<?, ?> map) {
            map.values().forEach(MessageJson::refuseEntities);
        } else if (value instanceof Collection<?> items) {
            items.forEach(MessageJson::refuseEntities);
        }
        for (Class<?> type = value.getClass(); type != null; type = type.getSuperclass()) {
            if (type.isAnnotationPresent(Entity.class)) {
                throw new IllegalArgumentException("A message holds the entity " + type.getSimpleName()
                        + ", and no policy applies to messages. Send its id, or only what every listener may see.");
            }
        }
    }

    /** One has no UTF-8 form: a client that sent it could end the socket of everyone who listens. */
    private static String escapeLoneSurrogates(String json) {
        if (json.codePoints().noneMatch(MessageJson::isSurrogate)) {
            return json;
        }
        StringBuilder escaped = new StringBuilder(json.length() + 16);
        json.codePoints().forEach(point -> {
            if (isSurrogate(point)) {
                escaped.append("\\u").append(Integer.toHexString(point));
            } else {
                escaped.appendCodePoint(point);
            }
        });
        return escaped.toString();
    }

    private static boolean isSurrogate(int codePoint) {
        return Character.getType(codePoint) == Character.SURROGATE;
    }
}
