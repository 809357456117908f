package io.liverecord.sample.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.JsonReaderFactory;
import jakarta.json.JsonValue;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** A request's JSON: one object, or an array of them. */
public record Body(List<JsonObject> elements, boolean isArray) {
    private static final JsonReaderFactory READERS = Json.createReaderFactory(Map.of());

    static Body read(InputStream input) {
        JsonValue value;
        try (JsonReader reader = READERS.createReader(input, UTF_8)) {
            value = reader.readValue();
        } catch (RuntimeException e) {
            throw ApiError.badRequest("The body is not JSON.");
        }
        List<JsonValue> elements = value instanceof JsonArray array ? array : List.of(value);
        if (!elements.stream().allMatch(JsonObject.class::isInstance)) {
            throw ApiError.badRequest("Send an object, or an array of objects.");
        }
        return new Body(elements.stream().map(JsonValue::asJsonObject).toList(), value instanceof JsonArray);
    }

    JsonObject single() {
        if (isArray) {
            throw ApiError.badRequest("Send one object to this address.");
        }
        return elements.get(0);
    }
}
