package io.liverecord.internal.filter;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a name in a key or a sort stands for.
 *
 * @param name the spelling to suggest
 * @param operands its columns: several for a composite key, and none for what holds no single value
 * @param keyOf the model whose key it is, for an id or a to-one association
 */
record Field(
        String name,
        Attribute attribute,
        List<Operand> operands,
        @Nullable Model keyOf) {
    /** One value for each operand. A scope may give an entity, or an id as JPA has it, for a key. */
    List<Object> split(Object value) {
        if (keyOf != null && keyOf.type().isInstance(value)) {
            return keyOf.keyOf(value).values();
        } else if (keyOf == null || operands.size() == 1) {
            return List.of(value);
        }
        try {
            return (value instanceof String text ? keyOf.parseKey(text) : keyOf.key(value)).values();
        } catch (Refusal | IllegalArgumentException unreadable) {
            throw new UnusableValue("an id as records have it: " + operands.size() + " values joined by commas");
        }
    }
}
