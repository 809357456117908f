package io.liverecord.internal.query;

import io.liverecord.internal.filter.Check;
import io.liverecord.internal.filter.Clause;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.LikePattern;
import io.liverecord.internal.filter.Node;
import io.liverecord.internal.filter.Node.Condition;
import io.liverecord.internal.filter.Operand;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinColumns;
import jakarta.persistence.JoinTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes filters as JPQL. A path through to-one associations is a join; one through a to-many is a subquery. */
final class FilterSql {
    private final Jpa jpa;

    FilterSql(Jpa jpa) {
        this.jpa = jpa;
    }

    /**
     * @param filter not {@link Filter#isNone()}
     * @param selected the operands that the caller will go on to select or order by
     */
    Select select(Filter filter, List<Operand> selected) {
        Select select = new Select(filter.model());
        filter.paths().forEach(path -> select.expectJoin(Select.steps(path)));
        selected.forEach(operand -> select.expectJoin(Select.stepsTo(List.of(), operand)));
        filter.clauses().stream()
                .flatMap(clause -> clause.conditions().stream())
                .filter(condition -> condition.check() instanceof Check.Like)
                .forEach(condition ->
                        select.expectJoin(Select.stepsTo(Select.steps(condition.path()), condition.operand())));
        List<Node> nodes = filter.clauses().stream()
                .map(Clause::widened)
                .filter(node -> !node.equals(Node.Group.TRUE))
                .toList();
        select.innerJoinWhere(path -> nodes.stream().anyMatch(node -> needsRow(node, path)));
        nodes.forEach(node -> select.where(split(select, node)));
        return select;
    }

    /** The condition on the row with this path, whatever path the condition has in its filter. */
    String condition(Select select, List<Attribute> path, Condition condition) {
        Check check = condition.check();
        Operand operand = condition.operand();
        Attribute toOne = operand.toOne();
        String column;
        if (toOne != null
                && isPlainForeignKey(toOne)
                && !(check instanceof Check.Like)
                && !select.expectsJoin(Select.stepsTo(path, operand))) {
            // Both providers read these two forms from the foreign key, without a join.
            column = select.join(path) + "." + toOne.path()
                    + (check instanceof Check.IsNull ? "" : "." + operand.path());
        } else {
            column = select.column(path, operand);
        }
        if (check instanceof Check.IsNull isNull) {
            return column + (isNull.negated() ? " IS NOT NULL" : " IS NULL");
        } else if (check instanceof Check.In in) {
            return in(select, column, List.copyOf(in.constants().values()), in.negated(), operand);
        } else if (check instanceof Check.Compare compare) {
            return column
                    + (compare.less() ? " <" : " >")
                    + (compare.orEqual() ? "= " : " ")
                    + parameter(select, operand.type().bindable(compare.constant()), operand);
        }
        return like(select, column, (Check.Like) check);
    }

    private String in(Select select, String column, List<Object> values, boolean negated, Operand operand) {
        if (values.size() == 1) {
            return column + (negated ? " <> " : " = ") + parameter(select, values.get(0), operand);
        }
        String list = cast(values.get(0), operand).isEmpty()
                ? select.bind(values)
                : values.stream()
                        .map(value -> parameter(select, value, operand))
                        .collect(Collectors.joining(", ", "(", ")"));
        return column + (negated ? " NOT IN " : " IN ") + list;
    }

    private String parameter(Select select, Object value, Operand operand) {
        String type = cast(value, operand);
        return type.isEmpty() ? select.bind(value) : "CAST(" + select.bind(value) + " AS " + type + ")";
    }

    /** A cast would keep the value from its converter. */
    private String cast(Object value, Operand operand) {
        return operand.isOpaque() ? "" : jpa.cast(value);
    }

    private String like(Select select, String column, Check.Like like) {
        // H2's LIKE backtracks, in time that is exponential in the number of percent signs.
        if (like.pattern().invitesBacktracking() && jpa.isH2()) {
            return "FUNCTION('REGEXP_LIKE', " + column + ", "
                    + select.bind(like.pattern().regex()) + ") = " + (like.negated() ? "FALSE" : "TRUE");
        }
        String pattern = select.bind(like.pattern().sql());
        return (like.ignoresCase() ? jpa.lower(column) : column)
                + (like.negated() ? " NOT LIKE " : " LIKE ")
                + (like.ignoresCase() ? "LOWER(" + pattern + ")" : pattern)
                + " ESCAPE '" + LikePattern.SQL_ESCAPE + "'";
    }

    /** Gives conditions a common subquery only where they must speak of the same row of a to-many. */
    private String split(Select select, Node node) {
        if (node instanceof Node.Group group) {
            List<Node> parts = group.all() ? entangled(group.members()) : List.copyOf(group.members());
            if (parts.size() > 1) {
                return joined(group.all(), parts, part -> split(select, part));
            }
        }
        if (toManyPaths(node).isEmpty()) {
            return flat(select, node);
        }
        Select inner = select.sameRecord();
        inner.innerJoinWhere(path -> needsRow(node, path));
        return "EXISTS (" + inner.where(flat(inner, node)).jpql("1") + ")";
    }

    private String flat(Select select, Node node) {
        if (node instanceof Node.Group group) {
            return joined(group.all(), List.copyOf(group.members()), member -> flat(select, member));
        }
        Condition condition = (Condition) node;
        return condition(select, Select.steps(condition.path()), condition);
    }

    private static String joined(boolean all, List<Node> parts, Function<Node, String> writer) {
        // AND binds tighter, and needless brackets slow down every parser on the way.
        String text = parts.stream().map(writer).collect(Collectors.joining(all ? " AND " : " OR "));
        return all ? text : "(" + text + ")";
    }

    /** Groups the members that share a to-many path, directly or through others. */
    private static List<Node> entangled(Set<Node> members) {
        Map<Node, Set<List<Association>>> parts = new LinkedHashMap<>();
        for (Node member : members) {
            Set<List<Association>> paths = toManyPaths(member);
            List<Node> together = new ArrayList<>();
            for (Map.Entry<Node, Set<List<Association>>> part : parts.entrySet()) {
                if (!Collections.disjoint(part.getValue(), paths)) {
                    together.add(part.getKey());
                }
            }
            together.forEach(part -> paths.addAll(parts.remove(part)));
            together.add(member);
            parts.put(Node.group(true, together), paths);
        }
        return List.copyOf(parts.keySet());
    }

    /** Each path up to its first to-many step. */
    private static Set<List<Association>> toManyPaths(Node node) {
        Set<List<Association>> paths = new HashSet<>();
        node.conditions().map(Condition::path).forEach(path -> {
            for (int i = 0; i < path.size(); i++) {
                if (path.get(i).isMany()) {
                    paths.add(path.subList(0, i + 1));
                    return;
                }
            }
        });
        return paths;
    }

    /** Whether the expression is false, whatever else holds, where the path leads to no row. */
    private static boolean needsRow(Node node, List<Attribute> path) {
        return node.replacing(condition -> {
                    List<Attribute> steps = Select.steps(condition.path());
                    boolean below = steps.size() >= path.size()
                            && steps.subList(0, path.size()).equals(path);
                    return below && !condition.check().holdsOnNull() ? Node.Group.FALSE : Node.Group.TRUE;
                })
                .equals(Node.Group.FALSE);
    }

    /** One column of the record's own table that holds the target's id. */
    private static boolean isPlainForeignKey(Attribute toOne) {
        Attribute targetId =
                Objects.requireNonNull(toOne.association()).target().id();
        JoinColumn column = toOne.property().annotation(JoinColumn.class);
        return targetId.kind() == Attribute.Kind.BASIC
                && toOne.parent() == null
                && !toOne.property().has(JoinTable.class)
                && !toOne.property().has(JoinColumns.class)
                && (column == null
                        || column.referencedColumnName().isEmpty()
                        || column.referencedColumnName().equalsIgnoreCase(targetId.name()));
    }
}
