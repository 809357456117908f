package io.liverecord.internal.model;

import io.liverecord.internal.Text;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.orm.Proxies;
import io.liverecord.internal.value.Codec;
import io.liverecord.internal.value.Property;
import io.liverecord.internal.value.ProviderObject;
import io.liverecord.internal.value.Types;
import io.liverecord.internal.value.WireType;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.persistence.Column;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.Lob;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A persistent attribute of an entity, or a part of an embeddable. Subclasses share the object of the model that declares
 * it. Attributes refer to each other in cycles, so {@link ModelReader} completes them before {@link Models} is published.
 */
public final class Attribute {
    /** How an attribute is mapped. */
    public enum Kind {
        BASIC,
        EMBEDDED,
        /** Of basic values, or of embeddables, which have parts. May be a map. */
        ELEMENT_COLLECTION,
        TO_ONE,
        TO_MANY,
        /** An id that is no attribute of its own: an id class, or an association. Its parts are the entity's. */
        DERIVED_ID
    }

    private static final Set<Class<?>> AS_STORED =
            Set.of(long.class, Long.class, int.class, Integer.class, String.class, UUID.class);

    private final Model model;
    private final @Nullable Attribute parent;
    private final @Nullable Property property;
    private final Kind kind;
    private final Class<?> javaType;
    private final boolean structured;
    private String wireName = "";
    private String label = "";
    private @Nullable Codec codec;

    List<Attribute> parts = List.of();
    Class<?> elementType;
    boolean converted;
    boolean serialized;
    Function<Object, @Nullable Object> converter = value -> value;
    boolean travels;
    /** The place among the family's attributes. */
    int index = -1;

    @Nullable
    Association association;

    @Nullable
    Attribute twin;

    @Nullable
    Function<Object, @Nullable Object> unloadedId;

    Attribute(Model model, @Nullable Attribute parent, @Nullable Property property, Kind kind) {
        this.model = model;
        this.parent = parent;
        this.property = property;
        this.kind = kind;
        this.javaType = property == null ? Object.class : Types.raw(property.type());
        this.elementType = javaType;
        this.structured = hasStructuredColumn();
    }

    /** The Java name. */
    public String name() {
        return property == null ? "id" : property.name();
    }

    /** The Java names from the entity down to here, joined by dots. */
    public String path() {
        return parent == null ? name() : parent.path() + "." + name();
    }

    /** The name in a record: {@code user_id} or {@code tag_ids} for an association, and {@code id} for any id. */
    public String wireName() {
        return wireName;
    }

    public Kind kind() {
        return kind;
    }

    /** As declared, so it may be primitive. */
    public Class<?> javaType() {
        return javaType;
    }

    /** The class of a collection's elements or a map's values; otherwise {@link #javaType()}. */
    public Class<?> elementType() {
        return elementType;
    }

    /** The model that declares it. */
    public Model model() {
        return model;
    }

    /** The embeddable attribute that this is a part of. */
    public @Nullable Attribute parent() {
        return parent;
    }

    /** The entity's own attribute that holds this one, or this one. */
    public Attribute top() {
        return parent == null ? this : parent.top();
    }

    public List<Attribute> parts() {
        return parts;
    }

    /** The parts that a policy or a path can name: those of an embeddable that travels as an object of them. */
    public List<Attribute> namedParts() {
        return kind == Kind.EMBEDDED && codec instanceof EmbeddableCodec && this != model.id() ? parts : List.of();
    }

    /** This attribute, then its {@link #namedParts} and theirs. */
    public Stream<Attribute> withNamedParts() {
        return Stream.concat(Stream.of(this), namedParts().stream().flatMap(Attribute::withNamedParts));
    }

    /** The names that lead to it in a record, joined by dots. */
    public String wirePath() {
        return parent == null ? wireName : parent.wirePath() + "." + wireName;
    }

    /** Whether it travels, and so do the embeddables around it. */
    public boolean reachesClients() {
        return travels && (parent == null || parent.reachesClients());
    }

    public @Nullable Attribute part(String javaName) {
        return parts.stream()
                .filter(part -> part.name().equals(javaName))
                .findFirst()
                .orElse(null);
    }

    /** Whether it is sent when visible. */
    public boolean travels() {
        return travels;
    }

    /** Whether the application keeps it out of JSON. A filter must not reach such a part of an embeddable. */
    public boolean isTransient() {
        return property != null && property.has(JsonbTransient.class) && this != model.id();
    }

    /** Whether an AttributeConverter stands between the value and its column. */
    public boolean isConverted() {
        return converted;
    }

    /** Whether the column holds the value in Java's serialised form, which SQL cannot compare. */
    public boolean isSerialized() {
        return serialized;
    }

    /** What an AttributeConverter makes of the value, or else the value. The converter may throw. */
    public @Nullable Object toColumn(Object value) {
        return converter.apply(value);
    }

    /** Whether the mapping keeps its column out of both inserts and updates. */
    public boolean isReadOnly() {
        return !isInsertable() && !isUpdatable();
    }

    public boolean isInsertable() {
        return columnAllows(Column::insertable, JoinColumn::insertable);
    }

    public boolean isUpdatable() {
        return columnAllows(Column::updatable, JoinColumn::updatable);
    }

    /** Those on the field and the getter. */
    public List<Annotation> annotations() {
        return property == null ? List.of() : property.annotations().toList();
    }

    /** One of them, by its class's name. */
    public ProviderObject providerAnnotation(String name) {
        return ProviderObject.annotation(name, annotations());
    }

    /** Whether the column is of JSON or XML, which SQL does not compare as it does text. */
    public boolean isStructured() {
        return structured;
    }

    private boolean hasStructuredColumn() {
        Column column = property == null ? null : property.annotation(Column.class);
        return (column != null && column.columnDefinition().matches("(?is)\\s*(jsonb?|xml)\\b.*"))
                || Orms.annotations().anyMatch(orm -> orm.isStructured(annotations()));
    }

    public boolean isLob() {
        return property != null && property.has(Lob.class);
    }

    public @Nullable Association association() {
        return association;
    }

    /** A key column's association, or an association's key column. They are visible together. */
    public @Nullable Attribute twin() {
        return twin;
    }

    /** The field and accessors, with their annotations. A {@link Kind#DERIVED_ID} has none. */
    public Property property() {
        return Objects.requireNonNull(property);
    }

    /** An association's codec writes entities and reads keys; an id's writes and reads keys. */
    public Codec codec() {
        return Objects.requireNonNull(codec);
    }

    /**
     * The value on an entity, also for a part of an embeddable. A part of a collection's element is read from that
     * element instead.
     */
    public @Nullable Object read(Object entity) {
        if (kind == Kind.DERIVED_ID) {
            return model.keyOf(entity).id();
        }
        Object value = raw(entity);
        return value != null && kind == Kind.TO_ONE ? Proxies.unwrap(value) : value;
    }

    /** The key that a to-one association holds, without loading its record where the provider allows. */
    public @Nullable Key readKey(Object entity) {
        Model target = Objects.requireNonNull(association).target();
        Object unloaded = unloadedId != null && target.id().isAsStored() ? unloadedId.apply(entity) : null;
        if (unloaded != null) {
            return target.key(unloaded);
        }
        Object value = raw(entity);
        return value == null ? null : target.keyOf(value);
    }

    public String json(Object entity) {
        StringBuilder out = new StringBuilder();
        appendJson(out, entity);
        return out.toString();
    }

    public void appendJson(StringBuilder out, Object entity) {
        Object value;
        if (this == model.id()) {
            value = model.keyOf(entity);
        } else {
            value = kind == Kind.TO_ONE ? readKey(entity) : raw(entity);
        }
        if (value == null && (kind == Kind.TO_MANY || kind == Kind.ELEMENT_COLLECTION)) {
            // No rows is what a load will find.
            out.append(codec().type() instanceof WireType.MapOf ? "{}" : "[]");
        } else {
            codec().writeNullable(out, value);
        }
    }

    /** The quoted wire name and its colon. */
    public String label() {
        return label;
    }

    void travelAs(String name) {
        wireName = name;
        label = Text.json(name) + ":";
    }

    void encodeWith(Codec chosen) {
        codec = chosen;
    }

    /** Whether a value is the same in Java as in its column. */
    private boolean isAsStored() {
        return !converted && AS_STORED.contains(javaType);
    }

    private boolean columnAllows(Predicate<Column> basic, Predicate<JoinColumn> link) {
        Column column = property == null ? null : property.annotation(Column.class);
        JoinColumn join = property == null ? null : property.annotation(JoinColumn.class);
        return column != null ? basic.test(column) : join == null || link.test(join);
    }

    private @Nullable Object raw(Object entity) {
        Object holder =
                parent == null || parent.kind == Kind.ELEMENT_COLLECTION ? Proxies.unwrap(entity) : parent.raw(entity);
        return holder == null ? null : property().get(holder);
    }

    @Override
    public String toString() {
        return model.entityName() + "." + path();
    }
}
