package io.liverecord.internal.write;

import io.liverecord.Viewer;
import io.liverecord.internal.Refusal.Code;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.orm.Proxies;
import io.liverecord.internal.render.ViewerReads;
import jakarta.persistence.Cache;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PersistenceUnitUtil;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The other records that a write touches through associations. */
final class Links {
    private final Catalog catalog;
    private final Viewer viewer;
    private final Set<Key> touched = new HashSet<>();

    Links(Catalog catalog, Viewer viewer) {
        this.catalog = catalog;
        this.viewer = viewer;
    }

    /**
     * Refuses a new link to a record that the viewer cannot see, as it does one to a record that does not exist.
     *
     * @param stored the record before the change; null for a new one
     */
    void check(Changes changes, @Nullable Object stored, ViewerReads reads) {
        changes.links().forEach((association, keys) -> {
            Set<Key> before = stored == null ? Set.of() : keysOf(association, stored);
            List<Key> added = keys.stream().filter(key -> !before.contains(key)).toList();
            Map<Key, Object> found = reads.find(added);
            for (Key key : added) {
                Object target = found.get(key);
                if (target == null || reads.visible(target).isEmpty()) {
                    throw unusable(association);
                }
                if (association.attribute().property().has(OneToMany.class)) {
                    // This takes the child from its present parent.
                    new Rights(catalog.policies(), catalog.models().ofEntity(target), viewer).requireUpdate(target);
                }
            }
            touched.addAll(before);
            touched.addAll(keys);
        });
    }

    static Object find(EntityManager manager, Association association, Key key, Map<String, Object> hints) {
        Object target = manager.find(key.model().type(), key.id(), hints);
        if (target == null) {
            throw unusable(association);
        }
        return target;
    }

    /** A parent that cascades to a loaded collection would otherwise bring the removed record back. */
    void detachFromParents(Object entity, PersistenceUnitUtil loading) {
        for (Association association : ownedBy(entity)) {
            for (Object parent : association.targets(entity)) {
                touched.add(association.target().keyOf(parent));
                for (Attribute inverse : catalog.models().ofEntity(parent).attributes()) {
                    Association back = inverse.association();
                    if (back != null
                            && !back.isOwner()
                            && back.owningAttribute() == association.attribute()
                            && loading.isLoaded(parent, inverse.name())) {
                        drop(entity, parent, inverse);
                    }
                }
            }
        }
    }

    /** Their inverse collections in a shared cache know nothing of a change to the owning side. */
    void evictFrom(Cache cache) {
        touched.forEach(key -> cache.evict(key.model().type(), key.id()));
    }

    private List<Association> ownedBy(Object entity) {
        return catalog.models().ofEntity(entity).attributes().stream()
                .map(Attribute::association)
                .filter(association -> association != null && association.isOwner())
                .toList();
    }

    private static void drop(Object entity, Object parent, Attribute inverse) {
        Object held = inverse.read(parent);
        if (inverse.kind() == Attribute.Kind.TO_ONE) {
            inverse.property().set(parent, null);
        } else if (held != null) {
            Collection<?> children = held instanceof Map<?, ?> map ? map.values() : (Collection<?>) held;
            children.stream()
                    .filter(child -> Proxies.unwrap(child) == entity)
                    .toList()
                    .forEach(children::remove);
        }
    }

    private static Set<Key> keysOf(Association association, Object entity) {
        return association.targets(entity).stream()
                .map(association.target()::keyOf)
                .collect(Collectors.toSet());
    }

    private static FieldRefusal unusable(Association association) {
        return FieldRefusal.of(Code.FORBIDDEN, association.foreignKey(), "must name a record that you can see");
    }
}
