package io.liverecord.internal.model;

import io.liverecord.internal.value.Codec;
import io.liverecord.internal.value.Property;
import io.liverecord.internal.value.WireType;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An embeddable, as an object of its persistent attributes. */
record EmbeddableCodec(Class<?> javaType, List<Attribute> parts) implements Codec {
    @Override
    public void write(StringBuilder out, Object value) {
        out.append('{');
        int start = out.length();
        for (Attribute part : parts) {
            if (part.travels()) {
                out.append(out.length() > start ? "," : "").append(part.label());
                part.codec().writeNullable(out, part.property().get(value));
            }
        }
        out.append('}');
    }

    @Override
    public Object read(JsonValue json) {
        JsonObject given = json.asJsonObject();
        List<@Nullable Object> values = new ArrayList<>();
        int used = 0;
        for (Attribute part : parts) {
            JsonValue member = isReadable(part) ? given.get(part.wireName()) : null;
            used += member == null ? 0 : 1;
            values.add(member == null ? unset(part.javaType()) : part.codec().readNullable(member));
        }
        if (used < given.size()) {
            throw new IllegalArgumentException();
        }
        return Property.construct(
                javaType, parts.stream().map(Attribute::property).toList(), values);
    }

    @Override
    public WireType type() {
        Map<String, WireType> members = new LinkedHashMap<>();
        parts.stream()
                .filter(Attribute::travels)
                .forEach(part -> members.put(part.wireName(), part.codec().type()));
        return new WireType.Struct(members);
    }

    @Override
    public String expected() {
        return parts.stream()
                .filter(EmbeddableCodec::isReadable)
                .map(part -> part.wireName() + " (" + part.codec().expected() + ")")
                .collect(Collectors.joining(", ", "an object with ", ""));
    }

    /** A link needs a check of rights, which a codec cannot make. */
    private static boolean isReadable(Attribute part) {
        return part.travels() && part.association() == null;
    }

    private static @Nullable Object unset(Class<?> type) {
        return Array.get(Array.newInstance(type, 1), 0);
    }
}
