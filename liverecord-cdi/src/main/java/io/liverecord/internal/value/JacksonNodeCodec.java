package io.liverecord.internal.value;

import jakarta.json.JsonValue;
import java.util.Optional;

/** Jackson's tree of JSON, which JSON-B would take for a bean. By reflection, since Jackson is the application's. */
record JacksonNodeCodec(Class<?> node) implements Codec {
    /** The class that all nodes extend, in Jackson 2 or 3, if this is one of them. */
    static Optional<Class<?>> nodeClassOf(Class<?> type) {
        return Types.lineage(type).stream()
                .filter(each -> each.getName().matches("(com\\.fasterxml|tools)\\.jackson\\.databind\\.JsonNode"))
                .findFirst();
    }

    @Override
    public void write(StringBuilder out, Object value) {
        String json = value.toString();
        // A missing node has no text.
        out.append(json.isEmpty() ? "null" : JsonbCodec.withSafeIntegers(json));
    }

    @Override
    public Object read(JsonValue json) {
        try {
            String jackson = nodeClassOf(node).orElseThrow().getPackageName();
            Class<?> mapper = Class.forName(jackson + ".ObjectMapper", true, node.getClassLoader());
            return node.cast(
                    mapper.getMethod("readTree", String.class).invoke(Types.instantiate(mapper), json.toString()));
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    @Override
    public WireType type() {
        return WireType.Scalar.JSON;
    }

    @Override
    public String expected() {
        return "JSON that a " + node.getSimpleName() + " can hold";
    }
}
