package io.liverecord.sample.api;

import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.ws.rs.WebApplicationException;
import java.math.BigDecimal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One member of a request's JSON, read as the type that its attribute has. */
public record Field(String name, JsonValue value) {
    private static final int LONGEST_NUMBER = 40;

    static Field of(JsonObject object, String name) {
        return new Field(name, object.getOrDefault(name, JsonValue.NULL));
    }

    boolean isNull() {
        return value.getValueType() == JsonValue.ValueType.NULL;
    }

    @Nullable
    String text() {
        if (isNull()) {
            return null;
        }
        // PostgreSQL cannot store U+0000.
        if (value instanceof JsonString string && string.getString().indexOf(0) < 0) {
            return string.getString();
        }
        if (value instanceof JsonNumber) {
            return value.toString();
        }
        throw mustBe("text without U+0000");
    }

    boolean bool() {
        return switch (value.getValueType()) {
            case TRUE -> true;
            case FALSE -> false;
            default -> throw mustBe("true or false");
        };
    }

    int integer() {
        return number("a 32-bit integer", BigDecimal::intValueExact);
    }

    long id() {
        return number("a record's id", BigDecimal::longValueExact);
    }

    @Nullable
    BigDecimal decimal() {
        return isNull() ? null : number("a decimal number", BigDecimal::stripTrailingZeros);
    }

    WebApplicationException notWritable() {
        return ApiError.badRequest(name + " is not an attribute that can be written.");
    }

    private <T> T number(String kind, Function<BigDecimal, T> convert) {
        String digits = value instanceof JsonString string ? string.getString() : value.toString();
        if (digits.length() > LONGEST_NUMBER) {
            throw mustBe(kind);
        }
        try {
            BigDecimal number = new BigDecimal(digits);
            if (Math.abs((long) number.scale()) > LONGEST_NUMBER) {
                throw mustBe(kind);
            }
            return convert.apply(number);
        } catch (NumberFormatException | ArithmeticException e) {
            throw mustBe(kind);
        }
    }

    private WebApplicationException mustBe(String kind) {
        return ApiError.badRequest(name + " must be " + kind + ".");
    }
}
