package io.liverecord.internal.value;

import static io.liverecord.internal.value.ScalarCodec.quoted;
import static java.util.Map.entry;

import io.liverecord.internal.value.WireType.Scalar;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The codecs of single values. */
public final class Scalars {
    private static final long MAX_SAFE_INTEGER = (1L << 53) - 1;
    /** Expanding "1e999999999" would take minutes, and no column holds it. */
    private static final int MAX_DIGITS = 1000;

    private static final List<String> NOT_FINITE = List.of("NaN", "Infinity", "-Infinity");

    private static final Map<Class<?>, ScalarCodec> BY_TYPE = Map.ofEntries(
            entry(String.class, text(String.class, "text", Scalars::storable)),
            entry(Character.class, text(Character.class, "one character", Scalars::character)),
            entry(UUID.class, text(UUID.class, "a UUID", Scalars::uuid)),
            entry(URI.class, text(URI.class, "a URI", URI::create)),
            entry(Duration.class, text(Duration.class, "a duration such as PT15M", Duration::parse)),
            entry(Period.class, text(Period.class, "a period such as P3D", Period::parse)),
            entry(Year.class, text(Year.class, "a year", Year::parse)),
            entry(YearMonth.class, text(YearMonth.class, "a month such as 2026-03", YearMonth::parse)),
            entry(ZoneId.class, text(ZoneId.class, "a time zone", ZoneId::of)),
            entry(ZoneOffset.class, text(ZoneOffset.class, "an offset such as +02:00", ZoneOffset::of)),
            entry(char[].class, quoted(char[].class, Scalar.STRING, "text", String::new, String::toCharArray)),
            entry(Character[].class, quoted(Character[].class, Scalar.STRING, "text", Scalars::join, Scalars::split)),
            entry(byte[].class, quoted(byte[].class, Scalar.BINARY, "Base64", Scalars::base64, Scalars::bytes)),
            entry(Byte[].class, quoted(Byte[].class, Scalar.BINARY, "Base64", Scalars::base64, Scalars::boxedBytes)),
            entry(
                    Boolean.class,
                    new ScalarCodec(Scalar.BOOLEAN, "true or false", Object::toString, Scalars::flag, value -> true)),
            entry(Byte.class, integer(Scalar.INTEGER, " from -128 to 127", BigDecimal::byteValueExact)),
            entry(Short.class, integer(Scalar.INTEGER, " of 16 bits", BigDecimal::shortValueExact)),
            entry(Integer.class, integer(Scalar.INTEGER, " of 32 bits", BigDecimal::intValueExact)),
            entry(Long.class, integer(Scalar.LONG, " of 64 bits", BigDecimal::longValueExact)),
            entry(BigInteger.class, integer(Scalar.LONG, "", BigDecimal::toBigIntegerExact)),
            entry(Float.class, floating(Float::valueOf)),
            entry(Double.class, floating(Double::valueOf)),
            entry(
                    BigDecimal.class,
                    quoted(BigDecimal.class, Scalar.DECIMAL, "a number", BigDecimal::toPlainString, Scalars::decimal)));

    private Scalars() {}

    /** Null for a type that is not a single value known to us. */
    public static @Nullable ScalarCodec of(Class<?> type) {
        if (type.isEnum()) {
            return choice(type);
        }
        ScalarCodec codec = BY_TYPE.get(boxed(type));
        return codec != null ? codec : Times.of(type);
    }

    public static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }

    private static <T> ScalarCodec text(Class<T> type, String expected, Function<String, T> parse) {
        return quoted(type, Scalar.STRING, expected, Object::toString, parse);
    }

    private static ScalarCodec integer(Scalar type, String range, Function<BigDecimal, Object> narrow) {
        return new ScalarCodec(
                type, "a whole number" + range, Object::toString, text -> narrow.apply(decimal(text)), Scalars::isSafe);
    }

    private static ScalarCodec floating(Function<String, Number> parse) {
        Function<String, Object> strict = text -> {
            if (NOT_FINITE.contains(text)) {
                return parse.apply(text);
            }
            Number number = parse.apply(decimal(text).toString());
            require(isFinite(number));
            return number;
        };
        return new ScalarCodec(Scalar.FLOAT, "a number", Object::toString, strict, Scalars::isFinite);
    }

    private static ScalarCodec choice(Class<?> type) {
        List<Enum<?>> constants = Arrays.stream(type.getEnumConstants())
                .<Enum<?>>map(constant -> (Enum<?>) constant)
                .toList();
        List<String> names = constants.stream().map(Enum::name).toList();
        Function<String, Object> parse = text -> names.contains(text)
                ? constants.get(names.indexOf(text))
                : constants.stream()
                        .filter(constant -> constant.name().equalsIgnoreCase(text.strip()))
                        .findFirst()
                        .orElseThrow();
        return new ScalarCodec(
                new WireType.Choice(names),
                "one of " + String.join(", ", names),
                value -> ((Enum<?>) value).name(),
                parse,
                value -> false);
    }

    static boolean isSafe(Object value) {
        if (value instanceof BigInteger big && big.bitLength() >= Long.SIZE) {
            return false;
        }
        return isSafeInJavaScript(((Number) value).longValue());
    }

    public static boolean isSafeInJavaScript(long number) {
        return number >= -MAX_SAFE_INTEGER && number <= MAX_SAFE_INTEGER;
    }

    private static boolean isFinite(Object value) {
        return Double.isFinite(((Number) value).doubleValue());
    }

    private static BigDecimal decimal(String text) {
        require(text.length() <= MAX_DIGITS);
        BigDecimal number = new BigDecimal(text.strip());
        require(number.scale() >= -MAX_DIGITS && number.scale() <= MAX_DIGITS);
        return number;
    }

    private static Object flag(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw new IllegalArgumentException();
        };
    }

    /** PostgreSQL has no NUL in text, and fails the statement that binds one. */
    private static String storable(String text) {
        require(text.indexOf('\0') < 0);
        return text;
    }

    private static Character character(String text) {
        require(text.length() == 1);
        return text.charAt(0);
    }

    private static UUID uuid(String text) {
        UUID uuid = UUID.fromString(text.strip());
        require(uuid.toString().equalsIgnoreCase(text.strip()));
        return uuid;
    }

    private static String join(Character[] characters) {
        return Arrays.stream(characters).map(String::valueOf).collect(Collectors.joining());
    }

    private static Character[] split(String text) {
        return text.chars().mapToObj(c -> (char) c).toArray(Character[]::new);
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static String base64(Byte[] boxed) {
        byte[] bytes = new byte[boxed.length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = boxed[i];
        }
        return base64(bytes);
    }

    private static byte[] bytes(String text) {
        return Base64.getDecoder().decode(text);
    }

    private static Byte[] boxedBytes(String text) {
        byte[] bytes = bytes(text);
        Byte[] boxed = new Byte[bytes.length];
        Arrays.setAll(boxed, i -> bytes[i]);
        return boxed;
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new IllegalArgumentException();
        }
    }
}
