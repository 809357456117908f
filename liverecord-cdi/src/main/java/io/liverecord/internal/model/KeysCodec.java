package io.liverecord.internal.model;

import io.liverecord.internal.value.Codec;
import io.liverecord.internal.value.ListCodec;
import io.liverecord.internal.value.WireType;
import jakarta.json.JsonValue;
import java.util.Collection;
import java.util.List;

/** Writes a collection or map of entities as a list of keys, and reads a list of {@link Key}. */
record KeysCodec(Model target, ListCodec keys) implements Codec {
    KeysCodec(Model target, boolean ordered) {
        this(target, new ListCodec(List.class, new KeyCodec(target), ordered));
    }

    @Override
    public void write(StringBuilder out, Object value) {
        Collection<?> elements = Association.elements(value);
        keys.write(
                out,
                target.tenantAttribute() == null
                        ? elements
                        : elements.stream()
                                .filter(each -> each == null || !target.isOutsideThreadTenant(each))
                                .toList());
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
