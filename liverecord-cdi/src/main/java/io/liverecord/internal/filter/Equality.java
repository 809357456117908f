package io.liverecord.internal.filter;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Every match of a filter has one of these constants as the operand's value, so an index can find the filter. */
public record Equality(Operand operand, Set<Object> constants) {
    static @Nullable Equality of(Node node) {
        if (node instanceof Node.Condition condition
                && condition.path().isEmpty()
                && !condition.operand().isOpaque()
                && condition.check() instanceof Check.In in
                && !in.negated()) {
            return new Equality(condition.operand(), in.constants().keySet());
        }
        return null;
    }

    /** A guess at the share of records that satisfy it. */
    double share() {
        double distinctValues = 1_000;
        if (operand.isId()) {
            distinctValues = 1_000_000;
        } else if (operand.toOne() != null) {
            distinctValues = 10_000;
        } else if (operand.type().equals(SimpleTypes.BOOLEAN)) {
            distinctValues = 2;
        } else if (operand.type() instanceof SimpleTypes.EnumType enums) {
            distinctValues = enums.type().getEnumConstants().length;
        }
        return constants.size() / distinctValues;
    }
}
