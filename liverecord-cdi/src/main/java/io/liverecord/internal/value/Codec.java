package io.liverecord.internal.value;

import jakarta.json.JsonValue;
import org.jspecify.annotations.Nullable;

/** How values of one Java type travel. Chosen once, at deployment. Thread-safe. */
public interface Codec {
    /** Equal values give equal text, on every node. */
    void write(StringBuilder out, Object value);

    /** Throws any runtime exception for JSON that it cannot use. */
    Object read(JsonValue json);

    WireType type();

    /** What {@link #read} accepts, to finish the sentence "it must be". */
    String expected();

    default void writeNullable(StringBuilder out, @Nullable Object value) {
        if (value == null) {
            out.append("null");
        } else {
            write(out, value);
        }
    }

    default @Nullable Object readNullable(JsonValue json) {
        return json.getValueType() == JsonValue.ValueType.NULL ? null : read(json);
    }

    default String json(@Nullable Object value) {
        StringBuilder out = new StringBuilder();
        writeNullable(out, value);
        return out.toString();
    }
}
