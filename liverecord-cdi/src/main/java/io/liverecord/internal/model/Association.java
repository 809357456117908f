package io.liverecord.internal.model;

import io.liverecord.internal.Text;
import io.liverecord.internal.orm.Proxies;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A link from one model to another, seen from one side. */
public final class Association {
    private final Attribute attribute;
    private final Model target;
    private final String wireName;
    /** Set by {@link ModelReader} for an inverse side, once both sides exist. */
    Attribute owningAttribute;

    Association(Attribute attribute, Model target, String wireName) {
        this.attribute = attribute;
        this.target = target;
        this.wireName = wireName;
        this.owningAttribute = attribute;
    }

    public Attribute attribute() {
        return attribute;
    }

    public Model source() {
        return attribute.model();
    }

    public Model target() {
        return target;
    }

    public boolean isMany() {
        return attribute.kind() == Attribute.Kind.TO_MANY;
    }

    public boolean isOwner() {
        return owningAttribute == attribute;
    }

    /** This side's attribute, or the target's that it is mapped by. */
    public Attribute owningAttribute() {
        return owningAttribute;
    }

    /** Such as {@code user} or {@code reviews}; inside an embeddable, {@code address_country}. */
    public String wireName() {
        StringBuilder name = new StringBuilder(wireName);
        for (Attribute around = attribute.parent(); around != null; around = around.parent()) {
            name.insert(0, around.wireName() + "_");
        }
        return name.toString();
    }

    /** The related entities, loaded and unproxied. A collection's elements of other tenants are left out. */
    public List<Object> targets(Object entity) {
        Object value = attribute.read(entity);
        if (value == null) {
            return List.of();
        }
        if (!isMany()) {
            return List.of(value);
        }
        List<Object> targets = new ArrayList<>();
        for (Object each : elements(value)) {
            if (each != null && !target.isOutsideThreadTenant(each)) {
                targets.add(Proxies.unwrap(each));
            }
        }
        return targets;
    }

    /** The attribute in which the link travels, if it does: the owning one, or its key column. */
    public Attribute foreignKey() {
        Attribute twin = owningAttribute.twin();
        return twin != null && !owningAttribute.travels() ? twin : owningAttribute;
    }

    /** As the schema has it. */
    public String describe() {
        return "{\"model\":" + Text.json(target.name()) + ",\"foreignKey\":"
                + Text.json(foreignKey().wirePath()) + ",\"many\":" + isMany() + ",\"owner\":" + isOwner() + "}";
    }

    /** Whether a path goes on with this association, by its Java names or those that travel. */
    public boolean begins(String path) {
        return lengthIn(path) > 0;
    }

    /** What follows this association in a path that it {@link #begins}; null at the end. */
    public @Nullable String restOf(String path) {
        int length = lengthIn(path);
        return length == path.length() ? null : path.substring(length + 1);
    }

    private int lengthIn(String path) {
        Attribute parent = attribute.parent();
        return Stream.of(attribute.path(), wireName(), parent == null ? wireName : parent.wirePath() + "." + wireName)
                .filter(name -> path.equals(name) || path.startsWith(name + "."))
                .mapToInt(String::length)
                .findFirst()
                .orElse(0);
    }

    static Collection<?> elements(Object collectionOrMap) {
        return collectionOrMap instanceof Map<?, ?> map ? map.values() : (Collection<?>) collectionOrMap;
    }

    @Override
    public String toString() {
        return attribute.toString();
    }
}
