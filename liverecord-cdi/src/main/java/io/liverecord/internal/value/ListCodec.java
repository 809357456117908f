package io.liverecord.internal.value;

import jakarta.json.JsonValue;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A collection or an array. One with no order of its own is sorted, because a database returns its rows in any order and
 * records are compared by digest.
 */
public record ListCodec(Class<?> javaType, Codec element, boolean ordered) implements Codec {
    private static final Comparator<String> BY_LENGTH =
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

    @Override
    public void write(StringBuilder out, Object value) {
        List<String> items = new ArrayList<>();
        if (value instanceof Collection<?> collection) {
            collection.forEach(item -> items.add(element.json(item)));
        } else {
            for (int i = 0; i < Array.getLength(value); i++) {
                items.add(element.json(Array.get(value, i)));
            }
        }
        if (!ordered) {
            boolean whole = element.type() == WireType.Scalar.INTEGER || element.type() == WireType.Scalar.LONG;
            items.sort(whole ? BY_LENGTH : Comparator.naturalOrder());
        }
        out.append('[').append(String.join(",", items)).append(']');
    }

    @Override
    public Object read(JsonValue json) {
        List<@Nullable Object> items = new ArrayList<>();
        json.asJsonArray().forEach(item -> items.add(element.read(item)));
        if (javaType.isArray()) {
            Object array = Array.newInstance(javaType.getComponentType(), items.size());
            for (int i = 0; i < items.size(); i++) {
                Array.set(array, i, items.get(i));
            }
            return array;
        }
        if (SortedSet.class.isAssignableFrom(javaType)) {
            return new TreeSet<>(items);
        }
        return Set.class.isAssignableFrom(javaType) ? new LinkedHashSet<>(items) : items;
    }

    @Override
    public WireType type() {
        return new WireType.ListOf(element.type());
    }

    @Override
    public String expected() {
        return "a list in which each element is " + element.expected();
    }
}
