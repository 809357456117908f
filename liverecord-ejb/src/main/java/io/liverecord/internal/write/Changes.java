package io.liverecord.internal.write;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Refusal.Code;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Attribute.Kind;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import jakarta.json.JsonValue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The values that a request gives, checked against what the viewer may write. A link is held as its key. */
final class Changes {
    private final Map<Attribute, @Nullable Object> values = new LinkedHashMap<>();

    /** Rights come before values, so that a refusal does not depend on what was sent. */
    Changes(Model model, Map<String, JsonValue> given, Set<Attribute> writable) {
        Map<Attribute, JsonValue> named = new LinkedHashMap<>();
        given.forEach((name, json) -> named.put(attribute(model, name, writable), json));
        named.forEach((attribute, json) -> {
            Attribute link = linkOf(attribute);
            values.put(link == null ? attribute : link, read(attribute, link == null ? attribute : link, json));
        });
    }

    static @Nullable Object read(Attribute named, Attribute held, JsonValue json) {
        boolean required = named.javaType().isPrimitive()
                || named == named.model().id()
                || named.kind() == Kind.TO_MANY
                || named.kind() == Kind.ELEMENT_COLLECTION;
        try {
            return required ? held.codec().read(json) : held.codec().readNullable(json);
        } catch (RuntimeException unreadable) {
            throw FieldRefusal.of(
                    Code.BAD_REQUEST, named, "must be " + held.codec().expected());
        }
    }

    /** The keys that each association is set to. */
    Map<Association, List<Key>> links() {
        Map<Association, List<Key>> links = new LinkedHashMap<>();
        values.forEach((attribute, value) -> {
            if (attribute.association() != null) {
                links.put(attribute.association(), keys(value));
            }
        });
        return links;
    }

    /** @param finder gives the managed entity that an association is to hold */
    void applyTo(Object entity, BiFunction<Association, Key, Object> finder) {
        values.forEach((attribute, value) -> {
            Association association = attribute.association();
            if (association != null) {
                link(entity, association, keys(value), finder);
            } else if (attribute.kind() == Kind.ELEMENT_COLLECTION) {
                refill(entity, attribute, Objects.requireNonNull(value));
            } else {
                keepUnsentParts(entity, attribute, value);
                set(entity, attribute, value instanceof Key key ? key.id() : value);
            }
        });
    }

    private static void link(
            Object entity, Association association, List<Key> keys, BiFunction<Association, Key, Object> finder) {
        Attribute attribute = association.attribute();
        List<Object> targets = new ArrayList<>();
        keys.forEach(key -> targets.add(finder.apply(association, key)));
        if (association.isMany()) {
            if (association.target().tenantAttribute() != null
                    && attribute.read(entity) instanceof Collection<?> held) {
                // A shared record also links to other tenants' rows, which this client cannot name.
                held.stream()
                        .filter(association.target()::isOutsideThreadTenant)
                        .forEach(targets::add);
            }
            boolean set = Set.class.isAssignableFrom(attribute.javaType());
            refill(entity, attribute, set ? new LinkedHashSet<>(targets) : targets);
            return;
        }
        set(entity, attribute, targets.isEmpty() ? null : targets.get(0));
        Attribute column = attribute.twin();
        if (column != null && !(keys.isEmpty() && column.javaType().isPrimitive())) {
            column.property().set(entity, keys.isEmpty() ? null : keys.get(0).id());
        }
    }

    /** In place, because the provider tracks the collection that it put there. */
    @SuppressWarnings("unchecked") // The codec read the elements as the attribute's type.
    private static void refill(Object entity, Attribute attribute, Object contents) {
        Object held = attribute.read(entity);
        try {
            if (held instanceof Map<?, ?> map) {
                map.clear();
                ((Map<Object, Object>) map).putAll((Map<?, ?>) contents);
                return;
            }
            if (held instanceof Collection<?> collection) {
                collection.clear();
                ((Collection<Object>) collection).addAll((Collection<?>) contents);
                return;
            }
        } catch (UnsupportedOperationException immutable) {
            // A new entity may start with List.of().
        }
        attribute.property().set(entity, contents);
    }

    /** A client replaces an embeddable whole, but cannot send its transient parts and links. */
    private static void keepUnsentParts(Object entity, Attribute attribute, @Nullable Object replacement) {
        if (attribute.kind() != Kind.EMBEDDED
                || replacement == null
                || replacement instanceof Key
                || attribute.javaType().isRecord()
                || attribute.read(entity) == null) {
            return;
        }
        for (Attribute part : attribute.parts()) {
            if (!part.travels() || part.association() != null) {
                part.property().set(replacement, part.read(entity));
            } else {
                keepUnsentParts(entity, part, part.property().get(replacement));
            }
        }
    }

    private static void set(Object entity, Attribute attribute, @Nullable Object value) {
        try {
            attribute.property().setAsApplication(entity, value);
        } catch (IllegalArgumentException | NullPointerException refused) {
            throw FieldRefusal.of(Code.INVALID, attribute, "is not valid");
        }
    }

    private static Attribute attribute(Model model, String name, Set<Attribute> writable) {
        Attribute attribute = model.attributes().stream()
                .filter(each -> each.travels() && each.wireName().equals(name))
                .findFirst()
                .orElse(null);
        if (attribute == null) {
            List<String> valid = writable.stream().map(Attribute::wireName).toList();
            throw Refusal.badRequest(
                    model.name() + " has no attribute " + Text.excerpt(name) + "." + Text.suggestion(name, valid));
        }
        if (!writable.contains(attribute)) {
            throw FieldRefusal.of(Code.FORBIDDEN, attribute, "is not writable");
        }
        if (attribute.kind() == Kind.TO_MANY && Map.class.isAssignableFrom(attribute.javaType())) {
            throw FieldRefusal.of(Code.BAD_REQUEST, attribute, "is a map of records, which a list of ids cannot fill");
        }
        return attribute;
    }

    /** A key column is written as its association, so that the record it names is checked. */
    private static @Nullable Attribute linkOf(Attribute attribute) {
        return attribute.association() != null ? attribute : attribute.twin();
    }

    private static List<Key> keys(@Nullable Object value) {
        if (value instanceof List<?> keys) {
            return keys.stream().map(Key.class::cast).distinct().toList();
        }
        return value == null ? List.of() : List.of((Key) value);
    }
}
