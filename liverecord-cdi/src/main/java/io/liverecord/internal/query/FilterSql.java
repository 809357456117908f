package io.liverecord.internal.query;

import io.liverecord.internal.filter.Check;
import io.liverecord.internal.filter.Clause;
import io.liverecord.internal.filter.Filter;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes filters as JPQL. A path through to-one associations is a join; one through a to-many is a subquery. */
final class FilterSql {
    private final Jpa jpa;
    private final CheckSql checks;

    FilterSql(Jpa jpa) {
        this.jpa = jpa;
        this.checks = new CheckSql(jpa);
    }

    /**
     * @param filter not {@link Filter#isNone()}
     * @param selected the operands that the caller will go on to select or order by
     */
    Select select(Filter filter, List<Operand> selected) {
        Select select = new Select(filter.model());
        selected.forEach(operand -> select.expectJoin(Select.stepsTo(List.of(), operand)));
        List<Node> nodes = filter.clauses().stream()
                .map(Clause::widened)
                .filter(node -> !node.equals(Node.Group.TRUE))
                .toList();
        nodes.forEach(node -> expectJoins(select, node, true));
        select.innerJoinWhere(path -> nodes.stream().anyMatch(node -> node.needsRow(path)));
        nodes.forEach(node -> select.where(split(select, node)));
        return select;
    }

    /** Restricts a select by conditions whose paths are all joins, so that it has a result for each joined row. */
    Select restrictJoined(Select select, Node node) {
        expectJoins(select, node, false);
        select.innerJoinWhere(node::needsRow);
        return node.equals(Node.Group.TRUE) ? select : select.where(flat(select, node));
    }

    /** The condition on the row with this path, whatever path the condition has in its filter. */
    String condition(Select select, List<Attribute> path, Condition condition) {
        Check check = condition.check();
        Operand operand = condition.operand();
        Attribute toOne = operand.toOne();
        String column = toOne != null && !needsJoin(condition) && readsForeignKey(select, path, toOne)
                ? select.join(path) + "." + toOne.path() + (check instanceof Check.IsNull ? "" : "." + operand.path())
                : select.column(path, operand);
        return checks.of(select, column, check, operand);
    }

    private boolean needsJoin(Condition condition) {
        return condition.check() instanceof Check.Like
                || (!jpa.readsForeignKeyInFunction()
                        && CheckSql.mayUseFunction(condition.check(), condition.operand()));
    }

    /** Gives conditions a common subquery only where they must speak of the same row of a to-many. */
    private String split(Select select, Node node) {
        if (node instanceof Node.Group group) {
            List<Node> parts = group.all() ? entangled(group.members()) : List.copyOf(group.members());
            if (parts.size() > 1) {
                return joined(group.all(), parts, part -> split(select, part));
            }
        }
        Set<List<Association>> toMany = node.toManyPaths();
        if (toMany.isEmpty()) {
            return flat(select, node);
        }
        List<Association> path = toMany.iterator().next();
        if (!node.isBelow(path)) {
            // Conditions on a collection are mixed with others here, and only a left join from the record says that.
            return exists(select.sameRecord(), node);
        }
        Node onElement = node.below(path);
        boolean holdsWhenEmpty = onElement
                .replacing(condition -> condition.check().holdsOnNull() ? Node.Group.TRUE : Node.Group.FALSE)
                .equals(Node.Group.TRUE);
        if (!holdsWhenEmpty) {
            return exists(elementsOf(select, path), onElement);
        }
        String isEmpty = "NOT " + exists(elementsOf(select, path), Node.Group.TRUE);
        return asksForNullId(onElement)
                ? isEmpty
                : "(" + exists(elementsOf(select, path), onElement) + " OR " + isEmpty + ")";
    }

    private String exists(Select subquery, Node node) {
        return "EXISTS (" + restrictJoined(subquery, node).jpql("1") + ")";
    }

    /** A subquery over the collection at the end of a path. It starts at the foreign key where the mapping has one. */
    private Select elementsOf(Select select, List<Association> path) {
        Association collection = path.get(path.size() - 1);
        List<Attribute> holder = Select.steps(path.subList(0, path.size() - 1));
        Attribute back = collection.owningAttribute();
        if (!startsAtForeignKey(collection)) {
            return select.subquery(holder, collection);
        }
        // Entities are compared, not their ids, for which EclipseLink would join the holder's table again.
        int last = holder.size() - 1;
        String parent = last >= 0
                        && jpa.readsOuterForeignKey()
                        && readsForeignKey(select, holder.subList(0, last), holder.get(last))
                ? select.join(holder.subList(0, last)) + "." + holder.get(last).path()
                : select.join(holder);
        Select elements = select.subquery(collection.target());
        return elements.where(elements.alias() + "." + back.path() + " = " + parent);
    }

    private static boolean asksForNullId(Node node) {
        return node instanceof Condition condition
                && condition.path().isEmpty()
                && condition.operand().isId();
    }

    /** @param hasSubqueries whether collections become subqueries, which need no join to the row that holds them */
    private void expectJoins(Select select, Node node, boolean hasSubqueries) {
        node.conditions().forEach(condition -> {
            List<Attribute> steps = Select.steps(condition.path());
            for (int length = 1; length <= steps.size(); length++) {
                if (hasSubqueries
                        && length < steps.size()
                        && condition.path().get(length).isMany()) {
                    if (!startsAtForeignKey(condition.path().get(length)) || !jpa.readsOuterForeignKey()) {
                        select.expectJoin(steps.subList(0, length));
                    }
                    return;
                }
                select.expectJoin(steps.subList(0, length));
            }
            if (needsJoin(condition)) {
                select.expectJoin(Select.stepsTo(steps, condition.operand()));
            }
        });
    }

    private static boolean startsAtForeignKey(Association collection) {
        Attribute back = collection.owningAttribute();
        return back.kind() == Attribute.Kind.TO_ONE && isPlainForeignKey(back);
    }

    /** Whether both providers read {@code row.toOne.id} from the foreign key, without a join. */
    private static boolean readsForeignKey(Select select, List<Attribute> row, Attribute toOne) {
        return isPlainForeignKey(toOne)
                && !select.expectsJoin(
                        Stream.concat(row.stream(), Stream.of(toOne)).toList());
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
            Set<List<Association>> paths = member.toManyPaths();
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

    /** One column of the record's own table that holds the target's id. */
    private static boolean isPlainForeignKey(Attribute toOne) {
        Association association = Objects.requireNonNull(toOne.association());
        Attribute targetId = association.target().id();
        JoinColumn column = toOne.property().annotation(JoinColumn.class);
        return targetId.kind() == Attribute.Kind.BASIC
                && association.isOwner()
                && toOne.parent() == null
                && !toOne.property().has(JoinTable.class)
                && !toOne.property().has(JoinColumns.class)
                && (column == null
                        || column.referencedColumnName().isEmpty()
                        || column.referencedColumnName().equalsIgnoreCase(targetId.name()));
    }
}
