package io.liverecord.internal.value;

import io.liverecord.internal.Text;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.config.PropertyNamingStrategy;
import jakarta.json.bind.serializer.JsonbSerializer;
import jakarta.json.bind.serializer.SerializationContext;
import jakarta.json.stream.JsonGenerator;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Leaves to JSON-B what only it knows: the application's own classes and serializers. */
final class JsonbCodec implements Codec {
    private static final Pattern MANY_DIGITS = Pattern.compile("\\d{16}");

    private final Type javaType;
    private final JsonbConfig config;
    /** Most such attributes belong to entities that are not live, and starting JSON-B is slow. */
    private @Nullable Jsonb jsonb;

    JsonbCodec(Type javaType, JsonbConfig config) {
        this.javaType = javaType;
        this.config = config;
    }

    static JsonbConfig config(boolean snakeCase) {
        return new JsonbConfig()
                .withNullValues(true)
                .withPropertyNamingStrategy(
                        snakeCase
                                ? PropertyNamingStrategy.LOWER_CASE_WITH_UNDERSCORES
                                : PropertyNamingStrategy.IDENTITY);
    }

    static JsonbConfig withExactDecimals(JsonbConfig config) {
        return config.withSerializers(new Decimals());
    }

    @Override
    public void write(StringBuilder out, Object value) {
        ScalarCodec scalar = javaType == Object.class ? Scalars.of(value.getClass()) : null;
        out.append(scalar != null ? scalar.json(value) : withSafeIntegers(jsonb().toJson(value)));
    }

    @Override
    public Object read(JsonValue json) {
        return Objects.requireNonNull(jsonb().fromJson(json.toString(), javaType));
    }

    @Override
    public WireType type() {
        return WireType.Scalar.JSON;
    }

    @Override
    public String expected() {
        return "in the form that the server sends";
    }

    /**
     * JSON-B writes a class by its getters and public fields. That says nothing of a stream, a JDBC handle or a class with
     * neither, and has no end for an abstract class that gives views of itself, as geometries and other JSON trees do.
     */
    static boolean losesContent(Class<?> type) {
        if (type.getName().matches("(java|jakarta\\.json)\\..*") || type.isRecord() || type.isInterface()) {
            return type.getName().matches("java\\.(sql|io)\\..*") && type != Serializable.class;
        }
        List<Method> getters = Stream.of(type.getMethods())
                .filter(method -> method.getName().matches("(get|is)\\p{Lu}.*")
                        && method.getParameterCount() == 0
                        && method.getDeclaringClass() != Object.class
                        && !Modifier.isStatic(method.getModifiers()))
                .toList();
        boolean hasFields = Stream.of(type.getFields()).anyMatch(field -> !Modifier.isStatic(field.getModifiers()));
        boolean givesViews = Modifier.isAbstract(type.getModifiers())
                && getters.stream().anyMatch(getter -> type.isAssignableFrom(getter.getReturnType()));
        return givesViews
                || (getters.isEmpty()
                        && !hasFields
                        && !Map.class.isAssignableFrom(type)
                        && !Iterable.class.isAssignableFrom(type));
    }

    /** A serializer for Long would miss primitives. */
    static String withSafeIntegers(String json) {
        return MANY_DIGITS.matcher(json).find() ? safe(JsonText.parse(json)) : json;
    }

    private static String safe(JsonValue json) {
        if (json instanceof JsonObject object) {
            return object.entrySet().stream()
                    .map(member -> Text.json(member.getKey()) + ":" + safe(member.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (json instanceof JsonArray array) {
            return array.stream().map(JsonbCodec::safe).collect(Collectors.joining(",", "[", "]"));
        }
        return json instanceof JsonNumber number && number.isIntegral() && !Scalars.isSafe(number.bigIntegerValue())
                ? Text.json(number.toString())
                : json.toString();
    }

    private synchronized Jsonb jsonb() {
        if (jsonb == null) {
            jsonb = JsonbBuilder.create(config);
        }
        return jsonb;
    }

    private static final class Decimals implements JsonbSerializer<BigDecimal> {
        @Override
        public void serialize(BigDecimal value, JsonGenerator out, SerializationContext context) {
            out.write(value.toPlainString());
        }
    }
}
