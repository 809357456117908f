package io.liverecord.internal.model;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.orm.Proxies;
import io.liverecord.internal.value.Codec;
import io.liverecord.internal.value.Codecs;
import io.liverecord.internal.value.ScalarCodec;
import io.liverecord.internal.value.Scalars;
import io.liverecord.internal.value.WireType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Converts the ids of one family between entities, JPA id objects and text. */
final class Ids {
    private final Attribute id;
    private final IdShape shape;
    private final List<IdColumn> columns;
    private final List<ScalarCodec> codecs;
    private final List<Class<?>> types;

    Ids(Attribute id, IdShape shape, Codecs fallback) {
        this.id = id;
        this.shape = shape;
        this.columns = columns(id, List.of()).toList();
        this.types = columns.stream()
                .<Class<?>>map(column -> Scalars.boxed(column.attribute().javaType()))
                .toList();
        this.codecs = columns.stream()
                .map(column -> codec(column.attribute(), fallback))
                .toList();
    }

    List<IdColumn> columns() {
        return columns;
    }

    Object jpaId(List<Object> values) {
        return shape.build(values.iterator());
    }

    /** Null while the entity has no id. */
    @Nullable
    Key ofEntity(Model model, Object entity) {
        Object proxied = Proxies.idOf(entity);
        if (proxied != null) {
            return ofJpaId(model, proxied);
        }
        if (id.kind() == Attribute.Kind.BASIC) {
            Object value = id.property().get(entity);
            return value == null ? null : ofValue(model, value);
        }
        List<Object> values = new ArrayList<>(columns.size());
        return collect(id, entity, values) ? ofValues(model, values) : null;
    }

    Key ofJpaId(Model model, Object jpaId) {
        List<Object> values = new ArrayList<>(columns.size());
        shape.flatten(jpaId, values);
        return ofValues(model, values);
    }

    Key ofValues(Model model, List<?> given) {
        if (given.size() != columns.size()) {
            throw new IllegalArgumentException("An id of " + model + " has " + columns.size() + " values.");
        }
        if (given.size() == 1) {
            return ofValue(model, typed(0, given.get(0)));
        }
        List<Object> values = new ArrayList<>();
        List<String> texts = new ArrayList<>();
        for (int i = 0; i < given.size(); i++) {
            values.add(typed(i, given.get(i)));
            texts.add(text(i, values.get(i)).replace("~", "~0").replace(",", "~1"));
        }
        return new Key(model, List.copyOf(values), String.join(",", texts));
    }

    Key parse(Model model, String text) {
        try {
            if (codecs.size() == 1) {
                return ofValues(model, List.of(codecs.get(0).parse().apply(text)));
            }
            String[] texts = text.split(",", codecs.size() + 1);
            List<Object> values = new ArrayList<>();
            for (int i = 0; i < texts.length; i++) {
                values.add(
                        codecs.get(i).parse().apply(texts[i].replace("~1", ",").replace("~0", "~")));
            }
            return ofValues(model, values);
        } catch (RuntimeException unreadable) {
            throw Refusal.badRequest(
                    Text.excerpt(text) + " is not an id of " + model.name() + ", which must be " + expected() + ".");
        }
    }

    void write(StringBuilder out, Key key) {
        if (key.isNumber() && Scalars.isSafeInJavaScript(key.number())) {
            out.append(key.number());
        } else if (codecs.size() == 1
                && codecs.get(0).isBare().test(key.values().get(0))) {
            out.append(key.text());
        } else {
            Text.appendJson(out, key.text());
        }
    }

    Object boxed(long number) {
        return types.get(0) == Integer.class ? (Object) (int) number : (Object) number;
    }

    WireType type() {
        return codecs.size() == 1 ? codecs.get(0).type() : WireType.Scalar.STRING;
    }

    String expected() {
        return codecs.stream().map(Codec::expected).collect(Collectors.joining(", a comma, and "));
    }

    private Key ofValue(Model model, Object value) {
        return types.get(0) == Long.class || types.get(0) == Integer.class
                ? new Key(model, ((Number) value).longValue())
                : new Key(model, List.of(value), text(0, value));
    }

    /** Callers pass an Integer for a Long, and drivers widen as they like. */
    private Object typed(int column, Object value) {
        Class<?> type = types.get(column);
        if (type.isInstance(value)) {
            return value;
        }
        if (value instanceof Number || value instanceof String) {
            return codecs.get(column).parse().apply(value.toString());
        }
        throw new IllegalArgumentException("An id of " + id.model() + " holds a " + type.getName() + ", not a "
                + value.getClass().getName() + ".");
    }

    private String text(int column, Object value) {
        return value instanceof BigDecimal decimal
                ? decimal.stripTrailingZeros().toPlainString()
                : codecs.get(column).format().apply(value);
    }

    private static boolean collect(Attribute attribute, Object entity, List<Object> values) {
        if (attribute.kind() == Attribute.Kind.BASIC) {
            Object value = attribute.read(entity);
            return value != null && values.add(value);
        }
        if (attribute.kind() == Attribute.Kind.TO_ONE) {
            Key key = attribute.readKey(entity);
            return key != null && values.addAll(key.values());
        }
        return attribute.parts().stream().allMatch(part -> collect(part, entity, values));
    }

    private static Stream<IdColumn> columns(Attribute attribute, List<Attribute> before) {
        List<Attribute> steps = attribute.kind() == Attribute.Kind.DERIVED_ID
                ? before
                : Stream.concat(before.stream(), Stream.of(attribute)).toList();
        return switch (attribute.kind()) {
            case BASIC -> Stream.of(new IdColumn(steps));
            case TO_ONE ->
                columns(Objects.requireNonNull(attribute.association()).target().id(), steps);
            default -> attribute.parts().stream().flatMap(part -> columns(part, steps));
        };
    }

    private static ScalarCodec codec(Attribute attribute, Codecs fallback) {
        ScalarCodec plain = Codecs.plain(attribute.javaType(), attribute.property());
        return plain != null ? plain : fallback.asText(attribute.javaType());
    }
}
