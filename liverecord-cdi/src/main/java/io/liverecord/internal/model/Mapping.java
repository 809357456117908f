package io.liverecord.internal.model;

import io.liverecord.internal.orm.AttributeMapping;
import io.liverecord.internal.value.Property;
import jakarta.persistence.Convert;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderBy;
import jakarta.persistence.OrderColumn;
import java.util.SortedSet;
import java.util.stream.Stream;

/**
 * What the JPA metamodel does not say about an attribute. Annotations tell most of it, and the provider the rest.
 *
 * @param mappedBy empty for an owning side
 */
record Mapping(String mappedBy, boolean converted, boolean ordered) {
    static Mapping of(Attribute attribute, AttributeMapping provider) {
        Mapping annotated = annotated(attribute);
        boolean declared = Stream.of(ManyToOne.class, OneToOne.class, OneToMany.class, ManyToMany.class)
                .anyMatch(attribute.property()::has);
        return new Mapping(
                declared ? annotated.mappedBy : provider.mappedBy(),
                annotated.converted || provider.converted(),
                annotated.ordered || provider.ordered());
    }

    private static Mapping annotated(Attribute attribute) {
        Property property = attribute.property();
        Convert convert = property.annotation(Convert.class);
        return new Mapping(
                mappedBy(property),
                convert != null
                        && !convert.disableConversion()
                        && convert.attributeName().isEmpty(),
                property.has(OrderColumn.class)
                        || property.has(OrderBy.class)
                        || SortedSet.class.isAssignableFrom(attribute.javaType()));
    }

    private static String mappedBy(Property property) {
        OneToOne one = property.annotation(OneToOne.class);
        OneToMany many = property.annotation(OneToMany.class);
        ManyToMany both = property.annotation(ManyToMany.class);
        if (one != null) {
            return one.mappedBy();
        }
        return many != null ? many.mappedBy() : both != null ? both.mappedBy() : "";
    }
}
