package io.liverecord.internal.model;

import io.liverecord.internal.value.ProviderObject;
import io.liverecord.internal.value.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads the foreign key of a lazy to-one association that EclipseLink has woven and not yet loaded. It has no proxy that
 * knows its id, so sending {@code user_id} would otherwise cost a query for each record.
 */
final class LazyLink {
    /** Other ids differ from what their column holds. */
    private static final Set<Class<?>> AS_STORED =
            Set.of(long.class, Long.class, int.class, Integer.class, String.class, UUID.class);

    private record Holder(Method isInstantiated, Method getRow) {}

    private final Field holderField;
    private final Object mapping;
    private final Method extractKey;
    private final Map<Class<?>, Optional<Holder>> holders = new ConcurrentHashMap<>();

    private LazyLink(Field holderField, Object mapping, Method extractKey) {
        this.holderField = holderField;
        this.mapping = mapping;
        this.extractKey = extractKey;
    }

    /** Null unless the attribute is such an association. */
    static @Nullable LazyLink of(Attribute attribute, ProviderObject mapping) {
        Field holderField = Types.lineage(attribute.model().type()).stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field -> field.getName().equals("_persistence_" + attribute.name() + "_vh"))
                .filter(Field::trySetAccessible)
                .findFirst()
                .orElse(null);
        Method extractKey = mapping.method("extractPrimaryKeysForReferenceObjectFromRow", (Object) null);
        Object value = mapping.value();
        return holderField == null || extractKey == null || value == null || attribute.parent() != null
                ? null
                : new LazyLink(holderField, value, extractKey);
    }

    /** Null when only the association itself can tell. */
    @Nullable
    Key unloadedKey(Object entity, Model target) {
        if (target.id().isConverted() || !AS_STORED.contains(target.id().javaType())) {
            return null;
        }
        try {
            Object lazy = holderField.get(entity);
            Holder holder = lazy == null ? null : holderOf(lazy);
            Object row =
                    holder == null || (Boolean) holder.isInstantiated.invoke(lazy) ? null : holder.getRow.invoke(lazy);
            Object id = row == null ? null : extractKey.invoke(mapping, row);
            boolean usable = id instanceof Number || id instanceof String || id instanceof UUID;
            return id != null && usable ? target.key(id instanceof UUID ? id.toString() : id) : null;
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    private @Nullable Holder holderOf(Object lazy) {
        return holders.computeIfAbsent(lazy.getClass(), type -> {
                    Method isInstantiated = new ProviderObject(lazy).method("isInstantiated");
                    Method getRow = new ProviderObject(lazy).method("getRow");
                    return isInstantiated == null || getRow == null
                            ? Optional.empty()
                            : Optional.of(new Holder(isInstantiated, getRow));
                })
                .orElse(null);
    }
}
