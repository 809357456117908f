package io.liverecord.internal.orm;

import jakarta.persistence.EntityManager;
import jakarta.persistence.metamodel.Metamodel;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The JPA providers that LiveRecord runs on. Nothing outside a provider's folder names it. */
public final class Orms {
    private static final List<Orm> ALL = ServiceLoader.load(Orm.class, Orm.class.getClassLoader()).stream()
            .map(ServiceLoader.Provider::get)
            .toList();

    private Orms() {}

    /** Also those that are absent. */
    public static List<Orm> all() {
        return ALL;
    }

    public static Orm of(Metamodel metamodel) {
        return owning(metamodel);
    }

    public static Orm of(EntityManager manager) {
        return owning(manager.getDelegate());
    }

    /** Every provider's annotations count, since a mapping that is written for both may have had its schema made by either. */
    public static Stream<OrmAnnotations> annotations() {
        return ALL.stream().map(Orm::annotations);
    }

    /** Whether a provider has added the member of this name to an entity class. */
    public static boolean isWoven(String member) {
        return ALL.stream().anyMatch(orm -> member.startsWith(orm.weaving().prefix()));
    }

    private static Orm owning(Object providers) {
        String type = providers.getClass().getName();
        for (Orm orm : ALL) {
            if (orm.owns(type)) {
                return orm;
            }
        }
        throw new IllegalStateException(
                ALL.isEmpty()
                        ? "LiveRecord's jar has lost its META-INF/services. If you repackage it, keep those files."
                        : "LiveRecord needs " + ALL.stream().map(Orm::name).collect(Collectors.joining(" or "))
                                + ", but the persistence unit's provider has " + type + ".");
    }
}
