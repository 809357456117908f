package io.liverecord.internal.model;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.model.MappedEntity.Persistent;
import io.liverecord.internal.model.MappedEntity.Role;
import io.liverecord.internal.orm.Orm;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.value.Codecs;
import io.liverecord.internal.value.Types;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.MapsId;
import jakarta.persistence.metamodel.Metamodel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns mapped entities into models. */
final class ModelReader {

    private final Mistakes mistakes;
    private final Map<Class<?>, Model> models = new LinkedHashMap<>();
    private final Map<Model, MappedEntity> entities = new HashMap<>();
    private final Codecs codecs;
    private final AttributeReader attributes;
    private final Tenants tenants;
    private final List<Orm> providers;
    private int attributeCount;

    ModelReader(@Nullable Metamodel metamodel, Tenants tenants, boolean snakeCase, Mistakes mistakes) {
        this.tenants = tenants;

        this.mistakes = mistakes;
        // One provider's annotation means nothing to another. Without a unit, it could be any of them.
        this.providers = metamodel == null ? Orms.all() : List.of(Orms.of(metamodel));
        this.codecs = new Codecs(snakeCase);
        this.attributes = new AttributeReader(metamodel, models, new WireNames(snakeCase), codecs);
    }

    List<Model> read(List<MappedEntity> mapped) {
        mapped.stream()
                .sorted(Comparator.<MappedEntity>comparingInt(
                                entity -> Types.lineage(entity.type()).size())
                        .thenComparing(MappedEntity::name))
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

    private void declare(MappedEntity entity) {
        Model parent = Types.lineage(entity.type()).stream()
                .map(models::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        Model model = new Model(entity.type(), entity.name(), parent, tenants);
        models.put(model.type(), model);
        entities.put(model, entity);
    }

    private void define(Model model) {
        Model parent = model.parent();
        List<Attribute> all = new ArrayList<>(parent == null ? List.of() : parent.attributes());
        List<Attribute> idParts = new ArrayList<>();
        for (Persistent mapped : Objects.requireNonNull(entities.get(model)).attributes()) {
            if (parent != null
                    && parent.attributes().stream().anyMatch(each -> each.name().equals(mapped.name()))) {
                continue;
            }
            Attribute attribute = read(model, mapped);
            all.add(attribute);
            if (mapped.role() == Role.VERSION) {
                model.version = attribute;
            }
            if (mapped.role() == Role.ID
                    || attribute.property().has(Id.class)
                    || attribute.property().has(EmbeddedId.class)) {
                idParts.add(attribute);
            }
        }
        if (parent == null) {
            Attribute id = id(model, idParts);
            model.id = id;
            all.remove(id);
            all.add(0, id);
        }
        all.stream()
                .flatMap(Attribute::withNamedParts)
                .filter(each -> each.index < 0)
                .forEach(each -> each.index = attributeCount++);
        model.define(all);
        model.findTenantAttribute(providers);
    }

    private Attribute read(Model model, Persistent mapped) {
        try {
            return attributes.read(model, null, mapped);
        } catch (IllegalArgumentException | IllegalStateException unusable) {
            throw new Mistakes.Found("LiveRecord cannot start: check the mapping and the JSON-B annotations of " + model
                    + "." + mapped.name() + ". " + unusable.getMessage());
        }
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
        return Objects.requireNonNull(entities.get(root)).idClass();
    }
}
