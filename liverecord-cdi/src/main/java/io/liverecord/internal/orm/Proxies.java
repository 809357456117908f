package io.liverecord.internal.orm;

import io.liverecord.internal.orm.Orm.ProxyAccess;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sees through a provider's lazy stand-ins for entities. */
public final class Proxies {
    private static final ProxyAccess[] PRESENT =
            Orms.all().stream().map(Orm::proxies).filter(Objects::nonNull).toArray(ProxyAccess[]::new);

    private Proxies() {}

    /** The entity itself, loaded if need be. */
    public static Object unwrap(Object entity) {
        ProxyAccess access = accessTo(entity);
        return access == null ? entity : access.entityOf(entity);
    }

    /** The JPA id of a proxy, without loading it; null for anything else. */
    public static @Nullable Object idOf(Object entity) {
        ProxyAccess access = accessTo(entity);
        return access == null ? null : access.idOf(entity);
    }

    private static @Nullable ProxyAccess accessTo(Object entity) {
        for (ProxyAccess access : PRESENT) {
            if (access.isProxy(entity)) {
                return access;
            }
        }
        return null;
    }
}
