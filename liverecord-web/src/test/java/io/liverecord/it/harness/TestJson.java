package io.liverecord.it.harness;

import jakarta.json.JsonReader;
import jakarta.json.JsonValue;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;

public final class TestJson {
    private static final JsonProvider JSON = JsonProvider.provider();
    private static final Jsonb JSONB = JsonbBuilder.create();

    private TestJson() {}

    public static JsonValue parse(String text) {
        try (JsonReader reader = JSON.createReader(new StringReader(text))) {
            return reader.readValue();
        }
    }

    /** A string is taken to be JSON already; maps, lists and other objects go through JSON-B. */
    public static String text(Object value) {
        return value instanceof String || value instanceof JsonValue ? value.toString() : JSONB.toJson(value);
    }
}
