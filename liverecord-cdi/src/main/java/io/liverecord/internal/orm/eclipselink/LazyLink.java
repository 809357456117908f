package io.liverecord.internal.orm.eclipselink;

import io.liverecord.internal.value.ProviderObject;
import io.liverecord.internal.value.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads the foreign key of a lazy to-one association that EclipseLink has woven and not yet loaded. It has no proxy that
 * knows its id, so sending {@code user_id} would otherwise cost a query for each record.
 */
final class LazyLink {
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
    static @Nullable LazyLink of(Class<?> entity, String attribute, ProviderObject mapping) {
        Field holderField = Types.lineage(entity).stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field -> field.getName().equals("_persistence_" + attribute + "_vh"))
                .filter(Field::trySetAccessible)
                .findFirst()
                .orElse(null);
        Method extractKey = mapping.method("extractPrimaryKeysForReferenceObjectFromRow", (Object) null);
        Object value = mapping.value();
        return holderField == null || extractKey == null || value == null
                ? null
                : new LazyLink(holderField, value, extractKey);
    }

    /** Null when only the association itself can tell. */
    @Nullable
    Object unloadedId(Object entity) {
        try {
            Object lazy = holderField.get(entity);
            Holder holder = lazy == null ? null : holderOf(lazy);
            Object row =
                    holder == null || (Boolean) holder.isInstantiated.invoke(lazy) ? null : holder.getRow.invoke(lazy);
            Object id = row == null ? null : extractKey.invoke(mapping, row);
            return id instanceof UUID ? id.toString() : id instanceof Number || id instanceof String ? id : null;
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
