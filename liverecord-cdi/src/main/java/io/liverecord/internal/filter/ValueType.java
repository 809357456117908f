package io.liverecord.internal.filter;

import io.liverecord.internal.model.Attribute;
import jakarta.persistence.Temporal;
import java.lang.invoke.MethodType;
import java.util.UUID;

/**
 * How the values of one Java type are read and compared. Each value has a normal form, whose {@code equals} is the
 * database's equality.
 */
public interface ValueType {
    /**
     * The normal form of a caller's value: a string, number or boolean from JSON, or any object from a scope.
     *
     * @throws UnusableValue if it has no clear meaning for this type
     */
    Object read(Object given);

    /** The normal form of an attribute's value. */
    default Object normalise(Object value) {
        return value;
    }

    /** A normal form as a value of the attribute's type, for JPA to bind. */
    default Object bindable(Object normal) {
        return normal;
    }

    /** Whether {@link #compare} always decides. */
    default boolean isOrderedInJava() {
        return true;
    }

    /** The database's order of two normal forms as -1, 0 or 1, or {@link Sort#UNDECIDED}. */
    @SuppressWarnings("unchecked") // Normal forms of one type share a comparable class.
    default int compare(Object a, Object b) {
        if (isOrderedInJava()) {
            return Integer.signum(((Comparable<Object>) a).compareTo(b));
        }
        return a.equals(b) ? 0 : Sort.UNDECIDED;
    }

    static ValueType of(Attribute attribute) {
        Class<?> type = MethodType.methodType(attribute.javaType()).wrap().returnType();
        if (type == String.class) {
            return SimpleTypes.TEXT;
        } else if (type == Character.class) {
            return SimpleTypes.CHARACTER;
        } else if (type == Boolean.class) {
            return SimpleTypes.BOOLEAN;
        } else if (type == UUID.class) {
            return SimpleTypes.UUIDS;
        } else if (type.isEnum()) {
            return new SimpleTypes.EnumType(type);
        } else if (NumberType.covers(type)) {
            return new NumberType(type);
        }
        return TimeType.covers(type)
                ? TimeType.of(type, attribute.property().annotation(Temporal.class))
                : new OtherType(type, attribute.codec());
    }
}
