package io.liverecord.internal.model;

import io.liverecord.internal.model.Attribute.Kind;
import io.liverecord.internal.model.MappedEntity.Persistent;
import io.liverecord.internal.orm.AttributeMapping;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.value.Codec;
import io.liverecord.internal.value.Codecs;
import io.liverecord.internal.value.ListCodec;
import io.liverecord.internal.value.MapCodec;
import io.liverecord.internal.value.Property;
import io.liverecord.internal.value.ScalarCodec;
import io.liverecord.internal.value.Types;
import io.liverecord.internal.value.WireType;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.persistence.metamodel.Metamodel;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes an {@link Attribute} of a mapped one. Types come from reflection, on which both providers agree. */
final class AttributeReader {
    private final @Nullable Metamodel metamodel;
    private final Map<Class<?>, Model> models;

    private final Map<Association, String> inverseSides = new HashMap<>();
    private final WireNames names;
    private final Codecs codecs;

    AttributeReader(@Nullable Metamodel metamodel, Map<Class<?>, Model> models, WireNames names, Codecs codecs) {
        this.metamodel = metamodel;
        this.models = models;
        this.names = names;
        this.codecs = codecs;
    }

    Attribute read(Model model, @Nullable Attribute parent, Persistent mapped) {
        Class<?> holder = parent == null ? model.type() : parent.elementType();
        Property property = new Property(holder, mapped.name(), mapped.member());
        Class<?> element = elementType(property, mapped);
        Model target = models.get(element);
        List<Persistent> parts = mapped.parts().apply(element);
        Kind kind;
        if (mapped.isCollection()) {
            kind = target != null ? Kind.TO_MANY : Kind.ELEMENT_COLLECTION;
        } else {
            kind = target != null && mapped.isAssociation()
                    ? Kind.TO_ONE
                    : parts.isEmpty() ? Kind.BASIC : Kind.EMBEDDED;
        }
        Attribute attribute = new Attribute(model, parent, property, kind);
        AttributeMapping provider = metamodel == null
                ? AttributeMapping.UNKNOWN
                : Orms.of(metamodel)
                        .mapping(
                                metamodel,
                                model.type(),
                                List.of(attribute.path().split("\\.", -1)));
        Mapping mapping = Mapping.of(attribute, provider);
        attribute.elementType = element;
        attribute.converted = mapping.converted();
        if (mapping.converted()) {
            attribute.converter = provider.converter();
        } else {
            attribute.serialized = provider.serialized();
        }
        attribute.travels =
                !property.has(JsonbTransient.class) && mapping.mappedBy().isEmpty();
        if (kind == Kind.TO_ONE || kind == Kind.TO_MANY) {
            link(attribute, Objects.requireNonNull(target), mapping);
            attribute.unloadedId = kind == Kind.TO_ONE && mapping.mappedBy().isEmpty() ? provider.unloadedId() : null;
            return attribute;
        }
        attribute.parts = parts.stream()
                .map(part -> read(model, attribute, part))
                .sorted(Comparator.comparing(Attribute::name))
                .toList();
        attribute.travelAs(names.of(property));
        attribute.encodeWith(codec(attribute, mapping));
        return attribute;
    }

    /** Call once every model has its attributes. */
    void linkInverseSides() {
        inverseSides.forEach((association, mappedBy) -> {
            List<String> steps = List.of(mappedBy.split("\\.", -1));
            Attribute owner = association.target().family().stream()
                    .sorted(Comparator.comparing(model -> model != association.target()))
                    .map(model -> model.attribute(steps.get(0)))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            for (String step : steps.subList(1, steps.size())) {
                owner = owner == null ? null : owner.part(step);
            }
            association.owningAttribute = Objects.requireNonNull(
                    owner, () -> association + " is mapped by " + mappedBy + ", which does not exist");
        });
    }

    private void link(Attribute attribute, Model target, Mapping mapping) {
        boolean many = attribute.kind() == Kind.TO_MANY;
        Association association = new Association(attribute, target, names.ofAssociation(attribute.property()));
        attribute.association = association;
        attribute.travelAs(names.ofKey(attribute.property(), many));
        attribute.encodeWith(many ? new KeysCodec(target, mapping.ordered()) : new KeyCodec(target));
        if (!mapping.mappedBy().isEmpty()) {
            inverseSides.put(association, mapping.mappedBy());
        }
    }

    private Codec codec(Attribute attribute, Mapping mapping) {
        Property property = attribute.property();
        if (attribute.kind() == Kind.BASIC) {
            return codecs.of(property.type(), property);
        }
        Codec custom = codecs.custom(property.type(), property);
        if (custom != null) {
            return custom;
        }
        Class<?> type = attribute.elementType();
        Codec element = attribute.parts().isEmpty()
                ? codecs.element(type, property)
                : Objects.requireNonNullElseGet(
                        codecs.custom(type, null), () -> new EmbeddableCodec(type, attribute.parts()));
        if (attribute.kind() == Kind.EMBEDDED) {
            return element;
        }
        return Map.class.isAssignableFrom(attribute.javaType())
                ? new MapCodec(attribute.javaType(), mapKeys(argument(property, Map.class, 0)), element)
                : new ListCodec(attribute.javaType(), element, mapping.ordered());
    }

    private ScalarCodec mapKeys(Class<?> type) {
        Model model = models.get(type);
        if (model == null) {
            return codecs.asText(type);
        }
        return new ScalarCodec(
                WireType.Scalar.STRING,
                "a record, which a client cannot write",
                entity -> model.keyOf(entity).text(),
                text -> {
                    throw new IllegalArgumentException();
                },
                entity -> false);
    }

    private Class<?> elementType(Property property, Persistent mapped) {
        Class<?> declared = declaredElement(property, mapped.isCollection());
        // With targetEntity or targetClass, the mapping is narrower than the declaration.
        Class<?> target = mapped.target();
        return target != null
                        && declared.isAssignableFrom(target)
                        && (mapped.isCollection() || models.containsKey(target))
                ? target
                : declared;
    }

    static Class<?> declaredElement(Property property, boolean collection) {
        Class<?> declared = Types.raw(property.type());
        if (!collection) {
            return declared;
        }
        if (Map.class.isAssignableFrom(declared)) {
            return argument(property, Map.class, 1);
        }
        return declared.isArray() ? declared.getComponentType() : argument(property, Collection.class, 0);
    }

    private static Class<?> argument(Property property, Class<?> container, int index) {
        return Types.raw(Types.resolve(Types.argument(property.type(), container, index), property.owner()));
    }
}
