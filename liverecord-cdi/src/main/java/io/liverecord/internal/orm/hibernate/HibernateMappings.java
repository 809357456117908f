package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.orm.AttributeMapping;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.metamodel.Metamodel;
import java.util.List;

/** Reads an attribute's {@code ModelPart}, by reflection because its classes differ between Hibernate 6 and 7. */
final class HibernateMappings {
    private HibernateMappings() {}

    static AttributeMapping read(Metamodel metamodel, Class<?> entity, List<String> path) {
        ProviderObject part = HibernateOrm.persisterOf(metamodel, entity);
        for (String name : path) {
            part = elementOf(part).ask("findSubPart", name, null);
        }
        ProviderObject converter = elementOf(part).ask("getJdbcMapping").ask("getValueConverter");
        ProviderObject collection = part.ask("getCollectionDescriptor");
        boolean inverse = part.ask("getSideNature").text().equals("TARGET");
        return new AttributeMapping(
                (inverse ? part.ask("getReferencedPropertyName") : collection.ask("getMappedByProperty")).text(),
                converter.classNameHas("AttributeConverter"),
                value -> converter.value() == null
                        ? value
                        : converter.ask("toRelationalValue", value).value(),
                collection.ask("hasOrdering").isTrue()
                        || collection.ask("hasManyToManyOrdering").isTrue()
                        || collection.ask("hasIndex").isTrue(),
                false,
                null);
    }

    private static ProviderObject elementOf(ProviderObject part) {
        return part.ask("getElementDescriptor").or(part);
    }
}
