package io.liverecord.internal.model;

import io.liverecord.internal.value.Types;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Hibernate's lazy stand-ins for entities, whose own fields are empty. EclipseLink has none. */
public final class Proxies {
    private static final @Nullable Hibernate HIBERNATE = Hibernate.find();

    private record Hibernate(Class<?> proxy, Method initializer, Method entity, Method id) {
        static @Nullable Hibernate find() {
            try {
                Class<?> proxy = Class.forName("org.hibernate.proxy.HibernateProxy");
                Method initializer = proxy.getMethod("getHibernateLazyInitializer");
                Class<?> lazy = initializer.getReturnType();
                return new Hibernate(
                        proxy,
                        initializer,
                        lazy.getMethod("getImplementation"),
                        lazy.getMethod("getInternalIdentifier"));
            } catch (ReflectiveOperationException anotherProvider) {
                return null;
            }
        }

        Object ask(Object standIn, Method question) {
            try {
                return question.invoke(initializer.invoke(standIn));
            } catch (ReflectiveOperationException failure) {
                throw Types.unchecked(failure);
            }
        }
    }

    private Proxies() {}

    /** The entity itself, loaded if need be. */
    public static Object unwrap(Object entity) {
        return HIBERNATE != null && HIBERNATE.proxy.isInstance(entity)
                ? HIBERNATE.ask(entity, HIBERNATE.entity)
                : entity;
    }

    /** The JPA id of a proxy, without loading it; null for anything else. */
    static @Nullable Object idOf(Object entity) {
        return HIBERNATE != null && HIBERNATE.proxy.isInstance(entity) ? HIBERNATE.ask(entity, HIBERNATE.id) : null;
    }
}
