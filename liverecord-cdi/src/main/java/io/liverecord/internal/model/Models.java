package io.liverecord.internal.model;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.orm.Orm;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.orm.Proxies;
import io.liverecord.internal.tenant.Tenants;
import jakarta.persistence.metamodel.Metamodel;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Every entity of the persistence unit. */
public final class Models {
    private final @Nullable Metamodel metamodel;
    private final Tenants tenants;
    private final List<Model> all;
    private final Map<String, Model> live = new HashMap<>();
    private final Map<String, Model> byEntityName = new HashMap<>();
    private final Map<Class<?>, Model> byType = new HashMap<>();

    private Models(@Nullable Metamodel metamodel, Tenants tenants, List<Model> all, Mistakes mistakes) {
        this.metamodel = metamodel;
        this.tenants = tenants;
        this.all = all;
        for (Model model : all) {
            byEntityName.put(model.entityName(), model);
            byType.put(model.type(), model);
            if (model.isLive()) {
                addLive(model, mistakes);
            }
        }
    }

    /** @throws Mistakes.Found naming each mistake and its fix */
    public static Models of(Metamodel metamodel, Settings settings) {
        Orms.of(metamodel).probe(metamodel);
        return of(new MetamodelEntities(metamodel).read(), metamodel, settings);
    }

    /** From annotations alone. Such models describe records, and cannot query them. */
    public static Models ofAnnotated(Collection<Class<?>> entities, Settings settings) {
        return of(AnnotatedEntities.read(entities), null, settings);
    }

    private static Models of(List<MappedEntity> entities, @Nullable Metamodel metamodel, Settings settings) {
        Mistakes mistakes = new Mistakes();
        boolean snakeCase = settings.text(Setting.NAMING).equals("snake_case");
        Tenants tenants = metamodel == null ? Tenants.NONE : Orms.of(metamodel).tenants(metamodel);
        Models models = new Models(
                metamodel, tenants, new ModelReader(metamodel, tenants, snakeCase, mistakes).read(entities), mistakes);
        mistakes.throwIfAny();
        return models;
    }

    public Tenants tenants() {
        return tenants;
    }

    public Orm orm() {
        return Orms.of(metamodel());
    }

    public Metamodel metamodel() {
        return Objects.requireNonNull(metamodel);
    }

    /** Each model comes after its parent. */
    public List<Model> all() {
        return all;
    }

    public @Nullable Model live(String clientName) {
        return live.get(clientName);
    }

    public @Nullable Model byEntityName(String entityName) {
        return byEntityName.get(entityName);
    }

    /** Also for the class of a proxy, which is that of the association and may be a superclass of the entity's. */
    public @Nullable Model of(Class<?> type) {
        for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            Model model = byType.get(each);
            if (model != null) {
                return model;
            }
        }
        return null;
    }

    /** The model of the entity's own class. Loads a proxy. */
    public Model ofEntity(Object entity) {
        Model model = of(Proxies.unwrap(entity).getClass());
        if (model == null) {
            throw new IllegalArgumentException(
                    entity.getClass().getName() + " is not an entity of LiveRecord's persistence unit.");
        }
        return model;
    }

    private void addLive(Model model, Mistakes mistakes) {
        Model other = live.put(model.name(), model);
        if (other != null) {
            mistakes.add(other.type().getName() + " and " + model.type().getName() + " are both called \""
                    + model.name() + "\". Give one another name with @LiveRecord(name = ...).");
        }
        if (!model.name().matches("[\\p{L}_$][\\p{L}\\p{N}_$]*")) {
            mistakes.add(
                    "The model name \"" + model.name() + "\" of " + model.type().getName()
                            + " is not an identifier. Use letters, digits and '_' in @LiveRecord(name = ...).");
        }
    }
}
