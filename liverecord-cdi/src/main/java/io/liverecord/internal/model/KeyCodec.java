package io.liverecord.internal.model;

import io.liverecord.internal.value.Codec;
import io.liverecord.internal.value.WireType;
import jakarta.json.JsonNumber;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;

/** Writes a key, or an entity as its key, and reads a {@link Key}. */
record KeyCodec(Model model) implements Codec {
    @Override
    public void write(StringBuilder out, Object value) {
        model.ids().write(out, value instanceof Key key ? key : model.keyOf(value));
    }

    @Override
    public Key read(JsonValue json) {
        return model.parseKey(json instanceof JsonNumber ? json.toString() : ((JsonString) json).getString());
    }

    @Override
    public WireType type() {
        return model.ids().type();
    }

    @Override
    public String expected() {
        return "an id: " + model.ids().expected();
    }
}
