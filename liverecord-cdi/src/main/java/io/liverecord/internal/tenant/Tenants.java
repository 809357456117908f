package io.liverecord.internal.tenant;

import jakarta.persistence.EntityManager;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The tenants of a persistence unit, as its provider tells them apart by a column. This class stands for a unit with none. */
public class Tenants {
    public static final Tenants NONE = new Tenants(Set.of());

    private final Set<Class<?>> entities;

    /** @param entities those whose rows belong to a tenant */
    protected Tenants(Set<Class<?>> entities) {
        this.entities = Set.copyOf(entities);
    }

    public final boolean exist() {
        return !entities.isEmpty();
    }

    /** Whether each row of this entity class belongs to a tenant. All tenants share the other classes. */
    public final boolean own(Class<?> entity) {
        return entities.contains(entity);
    }

    /** Has an entity manager made for the {@link ThreadTenant}, or else for no tenant. */
    public final EntityManager open(Supplier<EntityManager> factory) {
        if (!exist()) {
            return factory.get();
        }
        ThreadTenant current = ThreadTenant.current();
        String tenant = current == null ? null : current.name();
        EntityManager manager = ThreadTenant.call(tenant, factory);
        confine(manager, tenant);
        return manager;
    }

    /** Has the entity manager read only this tenant's rows from now on. With null it reads no tenant's. */
    public void confine(EntityManager manager, @Nullable String tenant) {}

    /** The tenant that the provider would use for the application on this thread. It may throw. */
    public @Nullable String ofProvider() {
        return null;
    }

    /** Whether the provider can name a tenant at all. */
    public boolean hasProviderTenant() {
        return false;
    }

    /**
     * The one way to write this tenant, such as "7" for "007" in a numeric column.
     *
     * @throws RuntimeException if the column cannot hold it
     */
    public String canonical(String tenant) {
        return tenant;
    }

    /** Whether the application lets this tenant see the rows of all. */
    public boolean isRoot(@Nullable String tenant) {
        return false;
    }

    /** Whether two tenants can each have a row with the same id. */
    public boolean repeatIds(Class<?> entity) {
        return false;
    }
}
