package io.liverecord.internal.model;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.value.Codecs;
import io.liverecord.internal.value.Types;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.MapsId;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.IdentifiableType;
import jakarta.persistence.metamodel.Metamodel;
import jakarta.persistence.metamodel.SingularAttribute;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns the JPA metamodel into models. */
final class ModelReader {
    private final Metamodel metamodel;
    private final Mistakes mistakes;
    private final Map<Class<?>, Model> models = new LinkedHashMap<>();
    private final Map<Model, EntityType<?>> entities = new HashMap<>();
    private final Codecs codecs;
    private final AttributeReader attributes;
    private int attributeCount;

    ModelReader(Metamodel metamodel, boolean snakeCase, Mistakes mistakes) {
        this.metamodel = metamodel;
        this.mistakes = mistakes;
        this.codecs = new Codecs(snakeCase);
        this.attributes = new AttributeReader(metamodel, models, new WireNames(snakeCase), codecs);
    }

    List<Model> read() {
        metamodel.getEntities().stream()
                // Hibernate also lists entities that have no class, such as the audit tables of Envers.
                .filter(entity -> entity.getJavaType() != null && entity.getJavaType() != Map.class)
                .sorted(Comparator.<EntityType<?>>comparingInt(
                                entity -> Types.lineage(entity.getJavaType()).size())
                        .thenComparing(EntityType::getName))
                .forEach(this::declare);
        models.values().forEach(this::define);
        attributes.linkInverseSides();
        for (Model model : models.values()) {
            if (model.parent() == null) {
                model.ids = new Ids(model.id(), IdShape.of(model.id(), this::idClass), codecs);
            }
            WireNames.settle(model.attributes(), model.isLive(), mistakes);
        }
        return List.copyOf(models.values());
    }

    private void declare(EntityType<?> entity) {
        Model parent = Types.lineage(entity.getJavaType()).stream()
                .map(models::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        Model model = new Model(entity.getJavaType(), entity.getName(), parent);
        models.put(model.type(), model);
        entities.put(model, entity);
    }

    private void define(Model model) {
        EntityType<?> entity = Objects.requireNonNull(entities.get(model));
        Map<String, jakarta.persistence.metamodel.Attribute<?, ?>> mapped = new TreeMap<>();
        Set<String> idNames = new HashSet<>();
        for (SingularAttribute<?, ?> part : idClassAttributes(entity)) {
            mapped.put(part.getName(), part);
            idNames.add(part.getName());
        }
        entity.getAttributes().forEach(each -> mapped.put(each.getName(), each));
        Model parent = model.parent();
        List<Attribute> all = new ArrayList<>(parent == null ? List.of() : parent.attributes());
        all.forEach(inherited -> mapped.remove(inherited.name()));
        List<Attribute> idParts = new ArrayList<>();
        mapped.forEach((name, each) -> {
            Attribute attribute = attributes.read(model, null, each);
            all.add(attribute);
            if (each instanceof SingularAttribute<?, ?> single && single.isVersion()) {
                model.version = attribute;
            }
            if (idNames.contains(name) || isId(attribute, each)) {
                idParts.add(attribute);
            }
        });
        if (parent == null) {
            Attribute id = id(model, idParts);
            model.id = id;
            all.remove(id);
            all.add(0, id);
        }
        all.stream().filter(each -> each.index < 0).forEach(each -> each.index = attributeCount++);
        model.define(all);
    }

    private Attribute id(Model model, List<Attribute> parts) {
        // EclipseLink calls an association with @MapsId an id too.
        List<Attribute> proper = parts.stream()
                .filter(part -> !part.property().has(MapsId.class))
                .toList();
        Attribute id;
        if (proper.size() == 1 && proper.get(0).association() == null && idClass(model) == null) {
            id = proper.get(0);
        } else {
            id = new Attribute(model, null, null, Attribute.Kind.DERIVED_ID);
            id.parts = proper;
        }
        id.travels = true;
        id.travelAs("id");
        id.encodeWith(new KeyCodec(model));
        return id;
    }

    private @Nullable Class<?> idClass(Model root) {
        for (Class<?> type : Types.lineage(root.type())) {
            IdClass annotation = type.getAnnotation(IdClass.class);
            if (annotation != null) {
                return annotation.value();
            }
        }
        EntityType<?> entity = Objects.requireNonNull(entities.get(root));
        return idClassAttributes(entity).size() > 1 && entity.getIdType() != null
                ? entity.getIdType().getJavaType()
                : null;
    }

    private static boolean isId(Attribute attribute, jakarta.persistence.metamodel.Attribute<?, ?> mapped) {
        return attribute.property().has(Id.class)
                || attribute.property().has(EmbeddedId.class)
                || (mapped instanceof SingularAttribute<?, ?> single
                        && single.isId()
                        && attribute.association() == null);
    }

    private static List<SingularAttribute<?, ?>> idClassAttributes(IdentifiableType<?> type) {
        if (type.hasSingleIdAttribute()) {
            return List.of();
        }
        try {
            Set<? extends SingularAttribute<?, ?>> parts = type.getIdClassAttributes();
            return parts == null ? List.of() : List.copyOf(parts);
        } catch (IllegalArgumentException noIdClass) {
            return List.of();
        }
    }
}
