package io.liverecord.internal.value;

import io.liverecord.internal.Text;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.function.Function;
import java.util.function.Predicate;

/** A value that has a text form, which travels bare or in quotes. */
public record ScalarCodec(
        WireType type,
        String expected,
        Function<Object, String> format,
        Function<String, Object> parse,
        Predicate<Object> isBare)
        implements Codec {

    static <T> ScalarCodec quoted(
            Class<T> javaType, WireType type, String expected, Function<T, String> format, Function<String, T> parse) {
        return new ScalarCodec(
                type, expected, value -> format.apply(javaType.cast(value)), parse::apply, value -> false);
    }

    @Override
    public void write(StringBuilder out, Object value) {
        if (value instanceof String plain) {
            Text.appendJson(out, plain);
        } else if (isBare.test(value)) {
            out.append(format.apply(value));
        } else if (type == WireType.Scalar.DATETIME || type == WireType.Scalar.DECIMAL) {
            // These have nothing to escape.
            out.append('"').append(format.apply(value)).append('"');
        } else {
            Text.appendJson(out, format.apply(value));
        }
    }

    @Override
    public Object read(JsonValue json) {
        return switch (json.getValueType()) {
            case STRING -> parse.apply(((JsonString) json).getString());
            case NUMBER, TRUE, FALSE -> parse.apply(json.toString());
            default -> throw new IllegalArgumentException();
        };
    }
}
