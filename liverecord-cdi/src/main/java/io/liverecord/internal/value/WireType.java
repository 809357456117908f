package io.liverecord.internal.value;

import java.util.List;
import java.util.Map;

/** What a value looks like in JSON, for the schema and the generated declarations. */
public sealed interface WireType {
    /** One JSON value. A {@code LONG} is a number, or a string outside JavaScript's safe range. */
    enum Scalar implements WireType {
        STRING,
        BOOLEAN,
        INTEGER,
        LONG,
        FLOAT,
        DECIMAL,
        DATE,
        TIME,
        DATETIME,
        BINARY,
        JSON
    }

    record Choice(List<String> names) implements WireType {}

    record ListOf(WireType element) implements WireType {}

    record MapOf(WireType value) implements WireType {}

    record Struct(Map<String, WireType> members) implements WireType {}
}
