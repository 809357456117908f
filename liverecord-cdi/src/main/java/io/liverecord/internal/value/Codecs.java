package io.liverecord.internal.value;

import io.liverecord.internal.Text;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.json.JsonString;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.adapter.JsonbAdapter;
import jakarta.json.bind.annotation.JsonbDateFormat;
import jakarta.json.bind.annotation.JsonbNumberFormat;
import jakarta.json.bind.annotation.JsonbTypeAdapter;
import jakarta.json.bind.annotation.JsonbTypeDeserializer;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.persistence.Temporal;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/** Picks the codec for a Java type, as the JSON-B annotations on its property ask. */
public final class Codecs {
    private final boolean snakeCase;

    public Codecs(boolean snakeCase) {
        this.snakeCase = snakeCase;
    }

    public Codec of(Type type, @Nullable Property property) {
        Class<?> raw = Types.raw(type);
        Codec custom = custom(type, property);
        if (custom != null) {
            return custom;
        }
        ScalarCodec scalar = scalar(raw, property);
        if (scalar != null) {
            return scalar;
        }
        if (LobCodec.covers(raw)) {
            return LobCodec.of(raw);
        }
        if (JacksonNodeCodec.nodeClassOf(raw).isPresent()) {
            return new JacksonNodeCodec(raw);
        }
        if (raw.isArray()) {
            return new ListCodec(raw, element(raw.getComponentType(), property), true);
        }
        if (Collection.class.isAssignableFrom(raw) && raw.getName().startsWith("java.")) {
            boolean ordered = !Set.class.isAssignableFrom(raw) || SortedSet.class.isAssignableFrom(raw);
            return new ListCodec(raw, element(Types.argument(type, Collection.class, 0), property), ordered);
        }
        if (Map.class.isAssignableFrom(raw) && raw.getName().startsWith("java.")) {
            ScalarCodec keys = Scalars.of(Types.raw(Types.argument(type, Map.class, 0)));
            if (keys != null) {
                return new MapCodec(raw, keys, element(Types.argument(type, Map.class, 1), property));
            }
        }
        return new JsonbCodec(type, JsonbCodec.withExactDecimals(JsonbCodec.config(snakeCase)));
    }

    /** A property's formats reach its elements, and its adapter does not. */
    public Codec element(Type type, @Nullable Property property) {
        Codec custom = custom(type, null);
        if (custom != null) {
            return custom;
        }
        ScalarCodec scalar = scalar(Types.raw(type), property);
        return scalar != null ? scalar : of(type, null);
    }

    /** The application's own adapter or serializer, on the property or else on the type. */
    @SuppressWarnings("unchecked") // The annotations name raw types.
    public @Nullable Codec custom(Type type, @Nullable Property property) {
        JsonbTypeSerializer serializer = find(JsonbTypeSerializer.class, type, property);
        if (serializer != null) {
            JsonbConfig config = JsonbCodec.config(snakeCase).withSerializers(component(serializer.value()));
            JsonbTypeDeserializer deserializer = find(JsonbTypeDeserializer.class, type, property);
            return new JsonbCodec(
                    type, deserializer == null ? config : config.withDeserializers(component(deserializer.value())));
        }
        JsonbTypeAdapter adapter = find(JsonbTypeAdapter.class, type, property);
        if (adapter == null) {
            return null;
        }
        Type adapted = Types.argument(adapter.value(), JsonbAdapter.class, 1);
        boolean toItself = property == null && Types.raw(adapted) == Types.raw(type);
        return new AdaptedCodec(
                component(adapter.value()),
                toItself ? new JsonbCodec(adapted, JsonbCodec.config(snakeCase)) : of(adapted, null));
    }

    /** Whether JSON-B is left to write a class that it will not get the content out of. */
    public static boolean losesContent(Property property, Codec chosen) {
        return chosen instanceof JsonbCodec
                && find(JsonbTypeSerializer.class, property.type(), property) == null
                && JsonbCodec.losesContent(Types.raw(property.type()));
    }

    /** Without the property's JSON-B formats, which an id must not follow. */
    public static @Nullable ScalarCodec plain(Class<?> type, Property property) {
        Temporal column = property.annotation(Temporal.class);
        return column == null ? Scalars.of(type) : Times.of(type, column.value(), null);
    }

    /** For an id or a map key of the application's own class: its JSON, less the quotes if that is a string. */
    public ScalarCodec asText(Class<?> type) {
        Codec codec = of(type, null);
        if (codec instanceof ScalarCodec scalar) {
            return scalar;
        }
        return new ScalarCodec(
                WireType.Scalar.STRING,
                codec.expected(),
                value -> {
                    String text = codec.json(value);
                    return text.startsWith("\"") ? ((JsonString) JsonText.parse(text)).getString() : text;
                },
                text -> {
                    try {
                        return codec.read(JsonText.parse(Text.json(text)));
                    } catch (RuntimeException notAString) {
                        return codec.read(JsonText.parse(text));
                    }
                },
                value -> false);
    }

    static Locale locale(String tag) {
        // Not the JVM's default, which may differ from node to node.
        return tag.equals(JsonbDateFormat.DEFAULT_LOCALE)
                ? Locale.ENGLISH
                : Locale.forLanguageTag(tag.replace('_', '-'));
    }

    private static @Nullable ScalarCodec scalar(Class<?> type, @Nullable Property property) {
        if (property == null) {
            return Scalars.of(type);
        }
        Temporal column = property.annotation(Temporal.class);
        ScalarCodec time =
                Times.of(type, column == null ? null : column.value(), property.scoped(JsonbDateFormat.class));
        if (time != null) {
            return time;
        }
        ScalarCodec plain = Scalars.of(type);
        JsonbNumberFormat format = property.scoped(JsonbNumberFormat.class);
        boolean number = Number.class.isAssignableFrom(Scalars.boxed(type));
        return plain != null && number && format != null ? formatted(plain, format) : plain;
    }

    private static ScalarCodec formatted(ScalarCodec plain, JsonbNumberFormat annotation) {
        DecimalFormat format = (DecimalFormat) NumberFormat.getInstance(locale(annotation.locale()));
        if (!annotation.value().isEmpty()) {
            format.applyPattern(annotation.value());
        }
        format.setParseBigDecimal(true);
        // DecimalFormat is not thread-safe, so each use has a copy.
        return new ScalarCodec(
                WireType.Scalar.STRING,
                "a number written as " + format.toPattern(),
                value -> ((DecimalFormat) format.clone()).format(value),
                text -> {
                    ParsePosition position = new ParsePosition(0);
                    Number number = text.length() > 100 ? null : ((DecimalFormat) format.clone()).parse(text, position);
                    if (!(number instanceof BigDecimal) || position.getIndex() < text.length()) {
                        throw new IllegalArgumentException();
                    }
                    return plain.parse().apply(number.toString());
                },
                value -> false);
    }

    private static <A extends Annotation> @Nullable A find(Class<A> kind, Type type, @Nullable Property property) {
        A onProperty = property == null ? null : property.annotation(kind);
        return onProperty != null ? onProperty : Types.raw(type).getAnnotation(kind);
    }

    /** JSON-B lets adapters and serializers be CDI beans. */
    private static <T> T component(Class<T> type) {
        Instance<T> beans;
        try {
            beans = CDI.current().select(type);
        } catch (IllegalStateException noContainer) {
            return Types.instantiate(type);
        }
        return beans.isResolvable() ? beans.get() : Types.instantiate(type);
    }
}
