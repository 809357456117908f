package io.liverecord.internal.model;

import io.liverecord.internal.model.MappedEntity.Persistent;
import io.liverecord.internal.model.MappedEntity.Role;
import io.liverecord.internal.orm.Orms;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.Metamodel;
import jakarta.persistence.metamodel.PluralAttribute;
import jakarta.persistence.metamodel.SingularAttribute;
import jakarta.persistence.metamodel.Type;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The entities of a running persistence unit. */
record MetamodelEntities(Metamodel metamodel) {
    List<MappedEntity> read() {
        return metamodel.getEntities().stream()
                // Hibernate also lists entities that have no class, such as the audit tables of Envers.
                .filter(entity -> entity.getJavaType() != null && entity.getJavaType() != Map.class)
                .map(this::entity)
                .toList();
    }

    private MappedEntity entity(EntityType<?> entity) {
        Map<String, Persistent> attributes = new TreeMap<>();
        entity.getAttributes().stream()
                .filter(this::isInClass)
                .forEach(each -> attributes.put(each.getName(), attribute(each, role(each))));
        List<SingularAttribute<?, ?>> idParts =
                idClassAttributes(entity).stream().filter(this::isInClass).toList();
        idParts.forEach(each -> attributes.put(each.getName(), attribute(each, Role.ID)));
        Type<?> idType = idParts.size() > 1 ? entity.getIdType() : null;
        return new MappedEntity(
                entity.getJavaType(),
                entity.getName(),
                List.copyOf(attributes.values()),
                idType == null ? null : idType.getJavaType());
    }

    private Persistent attribute(Attribute<?, ?> mapped, Role role) {
        Type<?> reported = mapped instanceof PluralAttribute<?, ?, ?> plural
                ? plural.getElementType()
                : ((SingularAttribute<?, ?>) mapped).getType();
        boolean basic = mapped.getPersistentAttributeType() == Attribute.PersistentAttributeType.BASIC;
        return new Persistent(
                mapped.getName(),
                mapped.getJavaMember(),
                role,
                mapped.isCollection(),
                mapped.isAssociation(),
                reported.getJavaType(),
                type -> basic ? List.of() : parts(type, reported));
    }

    private List<Persistent> parts(Class<?> type, Type<?> reported) {
        return Stream.<Type<?>>concat(Stream.of(reported), metamodel.getEmbeddables().stream())
                .filter(each ->
                        each.getPersistenceType() == Type.PersistenceType.EMBEDDABLE && each.getJavaType() == type)
                .limit(1)
                .flatMap(embeddable -> ((ManagedType<?>) embeddable).getAttributes().stream())
                .map(part -> attribute(part, Role.OTHER))
                .toList();
    }

    private boolean isInClass(Attribute<?, ?> mapped) {
        return !Orms.of(metamodel).isSynthetic(mapped);
    }

    private static Role role(Attribute<?, ?> mapped) {
        if (mapped instanceof SingularAttribute<?, ?> single && !single.isAssociation()) {
            return single.isId() ? Role.ID : single.isVersion() ? Role.VERSION : Role.OTHER;
        }
        return Role.OTHER;
    }

    private static List<SingularAttribute<?, ?>> idClassAttributes(EntityType<?> entity) {
        if (entity.hasSingleIdAttribute()) {
            return List.of();
        }
        try {
            Set<? extends SingularAttribute<?, ?>> parts = entity.getIdClassAttributes();
            return parts == null ? List.of() : List.copyOf(parts);
        } catch (IllegalArgumentException noIdClass) {
            return List.of();
        }
    }
}
