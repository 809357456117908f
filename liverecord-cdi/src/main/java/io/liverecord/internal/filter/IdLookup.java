package io.liverecord.internal.filter;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a scope that can be answered beforehand with a few ids, such as "the projects that have a membership for
 * this person". {@link ScopeLookups} finds these parts.
 *
 * @param otherConditions all conditions but the selector's equality. They start at the selector's model
 * @param values what the selector must equal, from its normal form to what JPA binds
 */
public record IdLookup(Selector selector, Node otherConditions, Map<Object, Object> values) {
    /**
     * The column whose value tells one viewer's lookup from another's, such as the membership's person.
     *
     * @param model the model whose ids are looked up
     * @param joins every path that the lookup follows from that model, each after its prefixes
     * @param path the one of them that leads to the column; empty for a column of the model itself
     */
    public record Selector(Model model, List<List<Association>> joins, List<Association> path, Operand operand) {
        /** The joins, after the empty path that stands for the model's own row. */
        public List<List<Association>> rows() {
            return Stream.concat(Stream.of(List.<Association>of()), joins.stream())
                    .toList();
        }

        /** The model of the row at the end of one of {@link #rows()}. */
        public Model modelAt(List<Association> row) {
            return row.isEmpty() ? model : row.get(row.size() - 1).target();
        }
    }

    /**
     * What the database answered.
     *
     * @param evidence the rows that make those ids match, keyed by their root models. No id can stop matching unless
     *     one of these rows changes
     */
    public record Answer(Set<Key> ids, Set<Key> evidence) {}

    /** Whether one statement can answer both, because they differ in their values at most. */
    public boolean hasShapeOf(IdLookup other) {
        return selector.equals(other.selector) && otherConditions.equals(other.otherConditions);
    }

    /** All of its conditions, with these values in place of its own. */
    public Node conditionsFor(Map<Object, Object> selected) {
        Node equality = new Node.Condition(selector.path, selector.operand, new Check.In(selected, false));
        return Node.group(true, List.of(equality, otherConditions));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IdLookup that && values.keySet().equals(that.values.keySet()) && hasShapeOf(that);
    }

    @Override
    public int hashCode() {
        return 31 * selector.operand.hashCode() + values.keySet().hashCode();
    }
}
