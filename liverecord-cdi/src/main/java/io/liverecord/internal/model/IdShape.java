package io.liverecord.internal.model;

import io.liverecord.internal.orm.Proxies;
import io.liverecord.internal.value.Property;
import io.liverecord.internal.value.Types;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How the object that JPA takes as an id is built from the id's basic values.
 *
 * @param type null for a basic value
 */
record IdShape(@Nullable Class<?> type, List<Property> properties, List<IdShape> parts) {
    private static final IdShape BASIC = new IdShape(null, List.of(), List.of());

    /** @param idClasses gives a root model's id class, or null */
    static IdShape of(Attribute attribute, Function<Model, @Nullable Class<?>> idClasses) {
        if (attribute.kind() == Attribute.Kind.BASIC) {
            return BASIC;
        }
        if (attribute.kind() == Attribute.Kind.TO_ONE) {
            return of(Objects.requireNonNull(attribute.association()).target().id(), idClasses);
        }
        if (attribute.kind() == Attribute.Kind.EMBEDDED) {
            return holding(attribute.javaType(), attribute.parts(), idClasses);
        }
        Class<?> idClass = idClasses.apply(attribute.model());
        if (idClass == null && attribute.parts().size() == 1) {
            return of(attribute.parts().get(0), idClasses);
        }
        // Hibernate allows several @Id attributes with no id class, and takes an instance of the entity.
        return holding(idClass == null ? attribute.model().type() : idClass, attribute.parts(), idClasses);
    }

    private static IdShape holding(
            Class<?> type, List<Attribute> attributes, Function<Model, @Nullable Class<?>> idClasses) {
        List<Property> properties = new ArrayList<>();
        List<IdShape> parts = new ArrayList<>();
        for (Attribute attribute : attributes) {
            Property property = new Property(type, attribute.name(), null);
            Association association = attribute.association();
            properties.add(property);
            if (association != null && association.target().type() == Types.raw(property.type())) {
                // Hibernate lets an id hold the related entity where JPA has that entity's id.
                Attribute id = association.target().id();
                List<Attribute> held = id.kind() == Attribute.Kind.DERIVED_ID ? id.parts() : List.of(id);
                parts.add(holding(association.target().type(), held, idClasses));
            } else {
                parts.add(of(attribute, idClasses));
            }
        }
        return new IdShape(type, properties, parts);
    }

    Object build(Iterator<Object> values) {
        if (type == null) {
            return values.next();
        }
        List<@Nullable Object> built = new ArrayList<>();
        parts.forEach(part -> built.add(part.build(values)));
        return Property.construct(type, properties, built);
    }

    void flatten(Object id, List<Object> values) {
        if (type == null) {
            values.add(id);
            return;
        }
        if (!type.isInstance(id)) {
            throw new IllegalArgumentException("The id must be a " + type.getName() + ", not a "
                    + id.getClass().getName() + ".");
        }
        for (int i = 0; i < parts.size(); i++) {
            Property property = properties.get(i);
            Object part = Objects.requireNonNull(property.get(Proxies.unwrap(id)), () -> property + " is null");
            parts.get(i).flatten(part, values);
        }
    }
}
