package io.liverecord.internal.filter;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;

/** The value types for text, booleans, UUIDs and enums. */
final class SimpleTypes {
    static final ValueType TEXT = new TextType();
    static final ValueType CHARACTER = new CharacterType();
    static final ValueType BOOLEAN = new BooleanType();
    static final ValueType UUIDS = new UuidType();

    private SimpleTypes() {}

    private record TextType() implements ValueType {
        @Override
        public Object read(Object given) {
            if (!(given instanceof CharSequence
                    || given instanceof Number
                    || given instanceof Boolean
                    || given instanceof Character
                    || given instanceof UUID)) {
                throw new UnusableValue("text");
            }
            String text = given.toString();
            // PostgreSQL refuses a NUL, and its driver turns half of a surrogate pair into a question mark.
            if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
                throw new UnusableValue("well-formed text without a NUL character");
            }
            return text;
        }

        @Override
        public boolean isOrderedInJava() {
            return false;
        }
    }

    private record CharacterType() implements ValueType {
        @Override
        public Object read(Object given) {
            String text = (String) TEXT.read(given);
            if (text.length() != 1) {
                throw new UnusableValue("one character");
            }
            return text.charAt(0);
        }

        @Override
        public boolean isOrderedInJava() {
            return false;
        }
    }

    private record BooleanType() implements ValueType {
        @Override
        public Object read(Object given) {
            Object plain = given instanceof BigDecimal number ? number.doubleValue() : given;
            return switch (plain.toString().strip().toLowerCase(Locale.ROOT)) {
                case "true", "t", "1", "1.0", "on", "yes" -> true;
                case "false", "f", "0", "0.0", "off", "no" -> false;
                default -> throw new UnusableValue("true or false");
            };
        }
    }

    private record UuidType() implements ValueType {
        private static final Pattern FORM = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

        @Override
        public Object read(Object given) {
            String text = given.toString().strip();
            if (!FORM.matcher(text).matches()) {
                throw new UnusableValue("a UUID");
            }
            return UUID.fromString(text);
        }

        /** Databases compare the bytes without a sign, which {@link UUID#compareTo} does not. */
        @Override
        public int compare(Object a, Object b) {
            UUID first = (UUID) a;
            UUID second = (UUID) b;
            int high = Long.compareUnsigned(first.getMostSignificantBits(), second.getMostSignificantBits());
            return high != 0
                    ? high
                    : Long.compareUnsigned(first.getLeastSignificantBits(), second.getLeastSignificantBits());
        }
    }

    record EnumType(Class<?> type) implements ValueType {
        @Override
        public Object read(Object given) {
            if (type.isInstance(given)) {
                return given;
            }
            String name = given.toString().strip();
            List<Enum<?>> constants = Arrays.stream(type.getEnumConstants())
                    .<Enum<?>>map(constant -> (Enum<?>) constant)
                    .toList();
            List<Enum<?>> found = constants.stream()
                    .filter(constant -> constant.name().equals(name))
                    .toList();
            if (found.isEmpty()) {
                found = constants.stream()
                        .filter(constant -> constant.name().equalsIgnoreCase(name))
                        .toList();
            }
            if (found.size() != 1) {
                throw new UnusableValue(
                        "one of " + constants.stream().map(Enum::name).toList());
            }
            return found.get(0);
        }

        /** The column may hold ordinals, names under a collation, or a database enum with an order of its own. */
        @Override
        public boolean isOrderedInJava() {
            return false;
        }
    }
}
