package io.liverecord.internal.orm.eclipselink;

import io.liverecord.internal.orm.AttributeMapping;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.metamodel.Metamodel;
import java.util.List;

/** Reads an attribute's {@code DatabaseMapping}. */
final class EclipseLinkMappings {
    private EclipseLinkMappings() {}

    static AttributeMapping read(Metamodel metamodel, Class<?> entity, List<String> path) {
        ProviderObject mapping = find(metamodel, entity, path);
        ProviderObject converter = mapping.ask("getConverter").or(mapping.ask("getValueConverter"));
        boolean converted = converter.classNameHas("ConverterClass");
        LazyLink lazy = path.size() == 1 ? LazyLink.of(entity, path.get(0), mapping) : null;
        return new AttributeMapping(
                mapping.ask("getMappedBy").or(owningOneToOne(mapping)).text(),
                converted,
                value -> converted
                        ? converter
                                .ask("convertObjectValueToDataValue", value, null)
                                .value()
                        : value,
                mapping.ask("hasOrderBy").isTrue()
                        || mapping.ask("getListOrderField").value() != null,
                // EclipseLink falls back on this for a type that it does not know, such as ZonedDateTime.
                converter.classNameHas("SerializedObjectConverter"),
                lazy == null ? null : lazy::unloadedId);
    }

    private static ProviderObject find(Metamodel metamodel, Class<?> entity, List<String> path) {
        ProviderObject descriptor = new ProviderObject(metamodel.entity(entity)).ask("getDescriptor");
        for (String embedded : path.subList(0, path.size() - 1)) {
            descriptor = descriptor.ask("getMappingForAttributeName", embedded).ask("getReferenceDescriptor");
        }
        return descriptor.ask("getMappingForAttributeName", path.get(path.size() - 1));
    }

    /** EclipseLink forgets the mappedBy of a one-to-one, but gives that side the columns of the other. */
    private static ProviderObject owningOneToOne(ProviderObject mapping) {
        Object columns = mapping.ask("getTargetToSourceKeyFields").value();
        if (columns != null && !mapping.ask("isForeignKeyRelationship").isTrue()) {
            for (ProviderObject other :
                    mapping.ask("getReferenceDescriptor").ask("getMappings").list()) {
                if (other.ask("isForeignKeyRelationship").isTrue()
                        && columns.equals(
                                other.ask("getSourceToTargetKeyFields").value())) {
                    return other.ask("getAttributeName");
                }
            }
        }
        return new ProviderObject(null);
    }
}
