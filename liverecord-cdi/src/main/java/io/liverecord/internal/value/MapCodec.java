package io.liverecord.internal.value;

import io.liverecord.internal.Text;
import jakarta.json.JsonValue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** A map, as an object whose names are in a fixed order. */
public record MapCodec(Class<?> javaType, ScalarCodec keys, Codec values) implements Codec {
    @Override
    public void write(StringBuilder out, Object value) {
        Map<String, String> sorted = new TreeMap<>();
        ((Map<?, ?>) value)
                .forEach((key, item) ->
                        sorted.put(key == null ? "null" : keys.format().apply(key), values.json(item)));
        out.append('{');
        int start = out.length();
        sorted.forEach((name, json) -> Text.appendJson(out.append(out.length() > start ? "," : ""), name)
                .append(':')
                .append(json));
        out.append('}');
    }

    @Override
    public Object read(JsonValue json) {
        Map<Object, Object> map = SortedMap.class.isAssignableFrom(javaType) ? new TreeMap<>() : new LinkedHashMap<>();
        json.asJsonObject().forEach((name, item) -> map.put(keys.parse().apply(name), values.read(item)));
        return map;
    }

    @Override
    public WireType type() {
        return new WireType.MapOf(values.type());
    }

    @Override
    public String expected() {
        return "an object in which each name is " + keys.expected() + " and each value is " + values.expected();
    }
}
