package io.liverecord.internal.orm;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What only the provider knows about an attribute: what orm.xml says, and where a converter applies by itself.
 *
 * @param mappedBy empty for an owning side
 * @param converter what the attribute's AttributeConverter makes of a value, if it has one
 * @param serialized whether the column holds the value in Java's serialised form
 * @param unloadedId for a lazy to-one without a proxy, reads the foreign key from its holder, or answers null when only
 *     the association itself can tell
 */
public record AttributeMapping(
        String mappedBy,
        boolean converted,
        Function<Object, @Nullable Object> converter,
        boolean ordered,
        boolean serialized,
        @Nullable Function<Object, @Nullable Object> unloadedId) {

    /** Without a persistence unit. */
    public static final AttributeMapping UNKNOWN = new AttributeMapping("", false, value -> value, false, false, null);
}
