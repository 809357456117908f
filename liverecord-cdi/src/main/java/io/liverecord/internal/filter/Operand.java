package io.liverecord.internal.filter;

import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.IdColumn;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetTime;
import java.time.Year;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One column of a record: a basic attribute, a part of an embeddable, or a column of its id or of a to-one's key. */
public final class Operand {
    private static final Set<Class<?>> OTHER_COMPARABLE_TYPES = Set.of(Duration.class, OffsetTime.class, Year.class);

    private final Attribute attribute;
    private final Attribute basic;
    private final @Nullable Model keyOf;
    private final int keyColumn;
    private final String path;
    private final ValueType type;

    private Operand(Attribute attribute, Attribute basic, @Nullable Model keyOf, int keyColumn, String path) {
        this.attribute = attribute;
        this.basic = basic;
        this.keyOf = keyOf;
        this.keyColumn = keyColumn;
        this.path = path;
        this.type = ValueType.of(basic);
    }

    static Operand ofBasic(Attribute attribute) {
        return new Operand(attribute, attribute, null, -1, attribute.path());
    }

    /** @param attribute the id of the model, or a to-one association to it */
    static List<Operand> ofKey(Attribute attribute, Model model) {
        List<IdColumn> columns = model.idColumns();
        return IntStream.range(0, columns.size())
                .mapToObj(i -> new Operand(
                        attribute,
                        columns.get(i).attribute(),
                        model,
                        i,
                        columns.get(i).path()))
                .toList();
    }

    /** The value in normal form, which may be compared with a filter's constants by {@code equals}. */
    public @Nullable Object read(Object entity) {
        Object value;
        if (keyOf == null) {
            value = attribute.read(entity);
        } else {
            Key key = toOne() == null ? keyOf.keyOf(entity) : attribute.readKey(entity);
            value = key == null ? null : key.values().get(keyColumn);
        }
        return value == null ? null : type.normalise(value);
    }

    /** The value of a column of a key, in normal form. */
    public Object readFrom(Key key) {
        return type.normalise(key.values().get(keyColumn));
    }

    public ValueType type() {
        return type;
    }

    /** The association whose key this is. */
    public @Nullable Attribute toOne() {
        return attribute.kind() == Attribute.Kind.TO_ONE ? attribute : null;
    }

    /** The attribute that maps the column's value: for a to-one's key, the target's id. */
    public Attribute basic() {
        return basic;
    }

    /** For JPQL: from the entity, or from the target of {@link #toOne()}. */
    public String path() {
        return path;
    }

    /** Whether only the database knows what the column holds for a value. */
    public boolean isOpaque() {
        return basic.isConverted() || (type instanceof OtherType && isComparable());
    }

    public boolean isNullable() {
        return toOne() != null
                || (keyOf == null && (isOpaque() || !basic.javaType().isPrimitive() || basic.parent() != null));
    }

    /** A caller's value in normal form. A converter that threw on it later would fail a round that others share. */
    Object constant(Object given) {
        Object normal = type.read(given);
        if (basic.isConverted()) {
            try {
                if (basic.toColumn(type.bindable(normal)) instanceof String stored) {
                    SimpleTypes.TEXT.read(stored);
                }
            } catch (RuntimeException rejected) {
                throw new UnusableValue("a value that the attribute can hold");
            }
        }
        return normal;
    }

    public boolean isId() {
        return keyOf != null && toOne() == null;
    }

    /** Whether the column holds a string or a character as Java has it. */
    public boolean isCharacters() {
        return isPlainText() || (type.equals(SimpleTypes.CHARACTER) && !isOpaque());
    }

    /** Whether it is text in Java, and JSON or XML in the database. */
    public boolean isStructuredText() {
        return isPlainText() && basic.isStructured();
    }

    public boolean isUuid() {
        return type.equals(SimpleTypes.UUIDS) && !isOpaque();
    }

    public boolean isFloat() {
        return (basic.javaType() == Float.class || basic.javaType() == float.class) && !isOpaque();
    }

    boolean isPlainText() {
        return type.equals(SimpleTypes.TEXT) && !isOpaque();
    }

    /** A large object may be a mere handle in its row. Of serialised objects, only instants compare as their bytes do. */
    boolean isComparable() {
        return !basic.isLob()
                && (!basic.isSerialized() || basic.javaType() == Instant.class)
                && (basic.isConverted()
                        || !(type instanceof OtherType)
                        || OTHER_COMPARABLE_TYPES.contains(basic.javaType()));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Operand that && attribute.equals(that.attribute) && keyColumn == that.keyColumn;
    }

    @Override
    public int hashCode() {
        return 31 * attribute.hashCode() + keyColumn;
    }

    @Override
    public String toString() {
        return toOne() == null ? path : attribute.path() + "." + path;
    }
}
