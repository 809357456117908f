package io.liverecord.internal.orm;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.tenant.Tenants;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.Metamodel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What LiveRecord needs of a JPA provider beyond the JPA API. Each provider has a folder here, and its entry in {@code
 * META-INF/services}. An implementation must load where its provider is absent.
 *
 * <p>The parts that work with LiveRecord's models are declared by the packages that use them, since the models are
 * themselves read through this interface. An implementation has those as well, and {@link #unwrap} gives them.
 */
public interface Orm {
    String name();

    /** Whether this class is one of the provider's own. */
    boolean owns(String className);

    /**
     * Checks that this version of the provider has all that is asked of it by reflection.
     *
     * @throws Mistakes.Found naming what it lacks
     */
    default void probe(Metamodel metamodel) {
        RequiredMethods.of(this).check(metamodel.getClass().getClassLoader());
    }

    OrmSessions sessions();

    OrmAnnotations annotations();

    /** @param path the Java names from the entity, through embeddables, down to the attribute */
    AttributeMapping mapping(Metamodel metamodel, Class<?> entity, List<String> path);

    /** The entity's table as the provider writes it in SQL, with the unit's default schema and quotes. */
    String tableName(Metamodel metamodel, Class<?> entity);

    /** Whether the metamodel lists this attribute though no field or getter holds it. */
    default boolean isSynthetic(Attribute<?, ?> attribute) {
        return false;
    }

    /** @throws Mistakes.Found if one name cannot stand for a tenant of this unit */
    Tenants tenants(Metamodel metamodel);

    /** A sentence for each way in which the unit keeps its tenants in different tables, without the full stop. */
    List<String> separateTenantTables(Metamodel metamodel);

    /** What the provider's weaving or enhancement adds to an entity class. */
    Weaving weaving();

    /** Null if the provider has no lazy stand-ins for entities, or is absent. */
    default @Nullable ProxyAccess proxies() {
        return null;
    }

    /** Whether this frame is the provider's code for lazy associations. */
    boolean isLazyAssociation(StackTraceElement frame);

    /** Whether the provider calls an entity's callbacks from this frame. */
    boolean callsEntityCallback(StackTraceElement frame);

    /** Whether the provider refused a null by itself, before the database could. */
    default boolean isNullCheck(Throwable failure) {
        return false;
    }

    default <T> T unwrap(Class<T> part) {
        return part.cast(this);
    }

    /** The prefixes of the names of the added members: of all, and of the accessors that load and track a field. */
    record Weaving(String prefix, String getter, String setter) {}

    /** Reads the provider's lazy stand-ins for entities, whose own fields are empty. */
    interface ProxyAccess {
        boolean isProxy(Object entity);

        /** Loads it if need be. */
        Object entityOf(Object proxy);

        Object idOf(Object proxy);
    }
}
