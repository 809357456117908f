package io.liverecord.internal.filter;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Set;
import java.util.regex.Pattern;

/** Numbers. A constant must fit the attribute's Java type, so that neither the provider nor the driver rounds it. */
record NumberType(Class<?> type) implements ValueType {
    /** Far more than any column, and few enough that arithmetic on a constant is quick. */
    private static final int MAX_DIGITS = 400;

    private static final Pattern FORM = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d{1,4})?");
    private static final Set<Class<?>> TYPES = Set.of(
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            BigInteger.class,
            BigDecimal.class,
            Float.class,
            Double.class);

    static boolean covers(Class<?> type) {
        return TYPES.contains(type);
    }

    @Override
    public Object read(Object given) {
        String text = given.toString().strip();
        if (text.length() > MAX_DIGITS || !FORM.matcher(text).matches()) {
            throw unusable();
        }
        BigDecimal number = new BigDecimal(text).stripTrailingZeros();
        if (number.scale() > MAX_DIGITS || number.precision() - number.scale() > MAX_DIGITS) {
            throw unusable();
        }
        try {
            return normalise(narrowed(number));
        } catch (ArithmeticException doesNotFit) {
            throw unusable();
        }
    }

    @Override
    public Object normalise(Object value) {
        if (value instanceof BigDecimal decimal) {
            return decimal.stripTrailingZeros();
        } else if (value instanceof Double real) {
            // Adding zero turns -0.0, which SQL holds equal to 0.0, into 0.0.
            return real + 0.0;
        } else if (value instanceof Float real) {
            return real + 0.0f;
        }
        return value;
    }

    @Override
    public Object bindable(Object normal) {
        return normal instanceof BigDecimal decimal && decimal.scale() < 0 ? decimal.setScale(0) : normal;
    }

    private Object narrowed(BigDecimal number) {
        if (type == Byte.class) {
            return number.byteValueExact();
        } else if (type == Short.class) {
            return number.shortValueExact();
        } else if (type == Integer.class) {
            return number.intValueExact();
        } else if (type == Long.class) {
            return number.longValueExact();
        } else if (type == BigInteger.class) {
            return number.toBigIntegerExact();
        } else if (type == BigDecimal.class) {
            return number;
        }
        Number real = type == Float.class ? (Number) number.floatValue() : (Number) number.doubleValue();
        if (Double.isInfinite(real.doubleValue()) || (real.doubleValue() == 0 && number.signum() != 0)) {
            throw unusable();
        }
        return real;
    }

    private UnusableValue unusable() {
        if (type == BigDecimal.class || type == BigInteger.class) {
            return new UnusableValue(
                    (type == BigDecimal.class ? "a" : "a whole") + " number of at most " + MAX_DIGITS + " digits");
        } else if (type == Float.class || type == Double.class) {
            return new UnusableValue("a number within the range of a " + (type == Float.class ? "float" : "double"));
        }
        int bits = type == Byte.class ? 8 : type == Short.class ? 16 : type == Integer.class ? 32 : 64;
        long lowest = -1L << (bits - 1);
        return new UnusableValue("a whole number from " + lowest + " to " + ~lowest);
    }
}
