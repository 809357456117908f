package io.liverecord.internal.write;

import io.liverecord.internal.model.Key;
import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/** The names under which a transaction's later writes know the records that its earlier ones created. */
final class TemporaryIds {
    static final JsonProvider JSON = JsonProvider.provider();

    private final Map<String, Key> real = new HashMap<>();

    void add(String temporaryId, Key key) {
        real.put(temporaryId, key);
    }

    WriteRequest resolve(WriteRequest request) {
        Key target = real.get(request.id());
        JsonObject attributes = request.attributes();
        return request.with(
                target == null ? request.id() : target.text(), attributes == null ? null : resolve(attributes));
    }

    private JsonObject resolve(JsonObject object) {
        JsonObjectBuilder resolved = JSON.createObjectBuilder();
        object.forEach((name, value) -> resolved.add(name, resolve(value)));
        return resolved.build();
    }

    /** An id is spelt as it travels, so a retry in which the client has put it there itself is the same write. */
    private JsonValue resolve(JsonValue value) {
        if (value instanceof JsonObject object) {
            return resolve(object);
        }
        if (value instanceof JsonArray list) {
            JsonArrayBuilder resolved = JSON.createArrayBuilder();
            list.forEach(item -> resolved.add(resolve(item)));
            return resolved.build();
        }
        Key key = value instanceof JsonString text ? real.get(text.getString()) : null;
        if (key == null) {
            return value;
        }
        return key.json().startsWith("\"")
                ? JSON.createValue(key.text())
                : JSON.createValue(new BigDecimal(key.json()));
    }
}
