package io.liverecord.internal.model;

import io.liverecord.internal.value.Codec;
import io.liverecord.internal.value.ListCodec;
import io.liverecord.internal.value.WireType;
import jakarta.json.JsonValue;
import java.util.List;

/** Writes a collection or map of entities as a list of keys, and reads a list of {@link Key}. */
record KeysCodec(ListCodec keys) implements Codec {
    KeysCodec(Model target, boolean ordered) {
        this(new ListCodec(List.class, new KeyCodec(target), ordered));
    }

    @Override
    public void write(StringBuilder out, Object value) {
        keys.write(out, Association.elements(value));
    }

    @Override
    public Object read(JsonValue json) {
        return keys.read(json);
    }

    @Override
    public WireType type() {
        return keys.type();
    }

    @Override
    public String expected() {
        return keys.expected();
    }
}
