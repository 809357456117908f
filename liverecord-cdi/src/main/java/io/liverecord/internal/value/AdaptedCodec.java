package io.liverecord.internal.value;

import jakarta.json.JsonValue;
import jakarta.json.bind.JsonbException;
import jakarta.json.bind.adapter.JsonbAdapter;

/** A value that the application's JSON-B adapter replaces. The replacement follows the usual rules. */
record AdaptedCodec(JsonbAdapter<Object, Object> adapter, Codec adapted) implements Codec {
    @Override
    public void write(StringBuilder out, Object value) {
        try {
            adapted.writeNullable(out, adapter.adaptToJson(value));
        } catch (Exception failure) {
            throw new JsonbException(adapter.getClass().getName() + " failed", failure);
        }
    }

    @Override
    public Object read(JsonValue json) {
        try {
            return adapter.adaptFromJson(adapted.read(json));
        } catch (Exception failure) {
            throw new JsonbException(adapter.getClass().getName() + " failed", failure);
        }
    }

    @Override
    public WireType type() {
        return adapted.type();
    }

    @Override
    public String expected() {
        return adapted.expected() + ", in the form that the server sends";
    }
}
