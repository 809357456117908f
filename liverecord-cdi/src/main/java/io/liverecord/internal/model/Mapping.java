package io.liverecord.internal.model;

import io.liverecord.internal.value.Property;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.Convert;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderBy;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.metamodel.Metamodel;
import java.util.List;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the JPA metamodel does not say about an attribute. Annotations tell most of it; only the provider knows what
 * orm.xml says and where a converter applies by itself.
 *
 * @param mappedBy empty for an owning side
 */
record Mapping(String mappedBy, boolean converted, boolean ordered) {
    /** EclipseLink falls back on Java serialisation for a type that it does not know, such as ZonedDateTime. */
    static boolean isSerialized(Attribute attribute, Metamodel metamodel) {
        return eclipseLinkConverter(eclipseLink(attribute, metamodel)).classNameHas("SerializedObjectConverter");
    }

    /** What the attribute's AttributeConverter makes of a value. */
    static Function<Object, @Nullable Object> converter(Attribute attribute, Metamodel metamodel) {
        ProviderObject eclipseLink = eclipseLinkConverter(eclipseLink(attribute, metamodel));
        ProviderObject hibernate = hibernateConverter(hibernate(attribute, metamodel));
        if (eclipseLink.classNameHas("ConverterClass")) {

            return value -> eclipseLink
                    .ask("convertObjectValueToDataValue", value, null)
                    .value();
        }
        return hibernate.value() == null
                ? value -> value
                : value -> hibernate.ask("toRelationalValue", value).value();
    }

    private static ProviderObject eclipseLinkConverter(ProviderObject mapping) {
        return mapping.ask("getConverter").or(mapping.ask("getValueConverter"));
    }

    private static ProviderObject hibernateConverter(ProviderObject part) {
        return part.ask("getElementDescriptor").or(part).ask("getJdbcMapping").ask("getValueConverter");
    }

    static Mapping of(Attribute attribute, @Nullable Metamodel metamodel) {
        Mapping annotated = annotated(attribute);
        if (metamodel == null) {
            return annotated;
        }
        Mapping all = annotated
                .and(fromEclipseLink(eclipseLink(attribute, metamodel)))
                .and(fromHibernate(hibernate(attribute, metamodel)));
        boolean declared = Stream.of(ManyToOne.class, OneToOne.class, OneToMany.class, ManyToMany.class)
                .anyMatch(attribute.property()::has);
        return declared ? new Mapping(annotated.mappedBy, all.converted, all.ordered) : all;
    }

    /** EclipseLink's DatabaseMapping. */
    static ProviderObject eclipseLink(Attribute attribute, Metamodel metamodel) {
        Attribute parent = attribute.parent();
        ProviderObject descriptor = parent == null
                ? new ProviderObject(metamodel.entity(attribute.model().type())).ask("getDescriptor")
                : eclipseLink(parent, metamodel).ask("getReferenceDescriptor");
        return descriptor.ask("getMappingForAttributeName", attribute.name());
    }

    /** Hibernate's ModelPart. */
    private static ProviderObject hibernate(Attribute attribute, Metamodel metamodel) {
        Attribute parent = attribute.parent();
        ProviderObject holder = parent == null
                ? new ProviderObject(metamodel)
                        .ask("findEntityDescriptor", attribute.model().type())
                : hibernate(parent, metamodel);
        return holder.ask("getElementDescriptor").or(holder).ask("findSubPart", attribute.name(), null);
    }

    private static Mapping fromEclipseLink(ProviderObject mapping) {
        return new Mapping(
                mapping.ask("getMappedBy").or(owningOneToOne(mapping)).text(),
                eclipseLinkConverter(mapping).classNameHas("ConverterClass"),
                mapping.ask("hasOrderBy").isTrue()
                        || mapping.ask("getListOrderField").value() != null);
    }

    /** EclipseLink forgets the mappedBy of a one-to-one, but gives that side the columns of the other. */
    private static ProviderObject owningOneToOne(ProviderObject mapping) {
        Object columns = mapping.ask("getTargetToSourceKeyFields").value();
        if (columns != null
                && !mapping.ask("isForeignKeyRelationship").isTrue()
                && mapping.ask("getReferenceDescriptor").ask("getMappings").value() instanceof List<?> candidates) {
            for (Object each : candidates) {
                ProviderObject other = new ProviderObject(each);
                if (other.ask("isForeignKeyRelationship").isTrue()
                        && columns.equals(
                                other.ask("getSourceToTargetKeyFields").value())) {
                    return other.ask("getAttributeName");
                }
            }
        }
        return new ProviderObject(null);
    }

    private static Mapping fromHibernate(ProviderObject part) {
        ProviderObject collection = part.ask("getCollectionDescriptor");
        boolean inverse = part.ask("getSideNature").text().equals("TARGET");
        return new Mapping(
                (inverse ? part.ask("getReferencedPropertyName") : collection.ask("getMappedByProperty")).text(),
                hibernateConverter(part).classNameHas("JpaAttributeConverter"),
                collection.ask("hasOrdering").isTrue()
                        || collection.ask("hasManyToManyOrdering").isTrue()
                        || collection.ask("hasIndex").isTrue());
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

    private Mapping and(Mapping other) {
        return new Mapping(
                mappedBy.isEmpty() ? other.mappedBy : mappedBy, converted || other.converted, ordered || other.ordered);
    }
}
