package io.liverecord.internal.filter;

import io.liverecord.internal.value.Codec;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.math.BigDecimal;
import java.util.Objects;

/** Any other type, such as one behind a converter. A caller writes its values as they travel. */
record OtherType(Class<?> type, Codec codec) implements ValueType {
    private static final JsonProvider JSON = JsonProvider.provider();

    @Override
    public Object read(Object given) {
        if (type.isInstance(given)) {
            return given;
        }
        JsonValue json = given instanceof Number
                ? JSON.createValue((BigDecimal) new NumberType(BigDecimal.class).read(given))
                : JSON.createValue((String) SimpleTypes.TEXT.read(given));
        try {
            return Objects.requireNonNull(codec.read(json));
        } catch (RuntimeException unreadable) {
            throw new UnusableValue(codec.expected());
        }
    }

    @Override
    public boolean isOrderedInJava() {
        return false;
    }
}
