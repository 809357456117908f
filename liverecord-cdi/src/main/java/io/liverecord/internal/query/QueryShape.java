package io.liverecord.internal.query;

import io.liverecord.internal.filter.Check;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Node;
import io.liverecord.internal.filter.Operand;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import jakarta.persistence.Column;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.Table;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A query without its values, so that it may be logged.
 *
 * @param text such as {@code Issue where open = ? and project.id = ? order by modified desc, id}
 * @param index SQL for the index that would serve it, with JPA's default names where no annotation gives one. Empty
 *     if the primary key serves it as well as any index can
 */
public record QueryShape(String text, String index) {
    public static QueryShape of(Filter filter, Sort sort) {
        String where = filter.clauses().stream()
                .map(clause -> describe(clause.node()))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" and "));
        String order = sort.allTerms().stream()
                .map(term -> term.operand() + (term.descending() ? " desc" : ""))
                .collect(Collectors.joining(", "));
        return new QueryShape(
                filter.model().entityName() + (where.isEmpty() ? "" : " where " + where) + " order by " + order,
                indexFor(filter, sort));
    }

    private static String describe(Node node) {
        if (node instanceof Node.Group group) {
            String members = group.members().stream()
                    .map(QueryShape::describe)
                    .distinct()
                    .collect(Collectors.joining(group.all() ? " and " : " or "));
            return group.all() ? members : "(" + members + ")";
        }
        Node.Condition condition = (Node.Condition) node;
        String path = condition.path().stream()
                .map(step -> step.attribute().path() + ".")
                .collect(Collectors.joining());
        return path + condition.operand() + " " + describe(condition.check());
    }

    private static String describe(Check check) {
        if (check instanceof Check.IsNull isNull) {
            return isNull.negated() ? "is not null" : "is null";
        } else if (check instanceof Check.In in) {
            return in.negated() ? "<> ?" : "= ?";
        } else if (check instanceof Check.Compare compare) {
            return (compare.less() ? "<" : ">") + (compare.orEqual() ? "= ?" : " ?");
        }
        return ((Check.Like) check).negated() ? "not like ?" : "like ?";
    }

    /** Columns with a fixed value come first and the sort's follow, so that the page is one range of the index. */
    private static String indexFor(Filter filter, Sort sort) {
        Map<Operand, String> columns = new LinkedHashMap<>();
        List<Node.Condition> conditions = filter.clauses().stream()
                .flatMap(clause -> clause.node().conjuncts().stream())
                .flatMap(node -> node instanceof Node.Condition condition
                                && condition.path().isEmpty()
                        ? Stream.of(condition)
                        : Stream.empty())
                .sorted(Comparator.comparing(condition -> condition.operand().toOne() == null))
                .toList();
        for (Node.Condition condition : conditions) {
            boolean isFixed = condition.check() instanceof Check.In in
                    ? !in.negated()
                    : condition.check().holdsOnNull();
            if (isFixed) {
                columns.put(condition.operand(), columnOf(condition.operand()));
            }
        }
        if (sort.terms().isEmpty()) {
            conditions.stream()
                    .filter(condition -> condition.check() instanceof Check.Compare)
                    .limit(1)
                    .forEach(range -> columns.putIfAbsent(range.operand(), columnOf(range.operand())));
        }
        for (Sort.Term term : sort.allTerms()) {
            columns.putIfAbsent(term.operand(), columnOf(term.operand()) + (term.descending() ? " DESC" : ""));
        }
        return columns.size() == sort.tieBreak().size()
                ? ""
                : indexOn(tableOf(filter.model()), String.join(", ", columns.values()));
    }

    /** With a name, which MariaDB requires. */
    private static String indexOn(String table, String columns) {
        String name =
                (table.substring(table.indexOf('.') + 1) + "_" + columns.split("[ ,]", 2)[0]).replaceAll("\\W", "");
        return "CREATE INDEX " + name.toLowerCase(Locale.ROOT) + " ON " + table + " (" + columns + ")";
    }

    private static String tableOf(Model model) {
        Table table = model.type().getAnnotation(Table.class);
        if (table != null && !table.name().isEmpty()) {
            return (table.schema().isEmpty() ? "" : table.schema() + ".") + table.name();
        }
        Inheritance inheritance = model.root().type().getAnnotation(Inheritance.class);
        boolean sharesTable = inheritance == null || inheritance.strategy() == InheritanceType.SINGLE_TABLE;
        return sharesTable && model.root() != model ? tableOf(model.root()) : model.entityName();
    }

    private static String columnOf(Operand operand) {
        Attribute basic = operand.basic();
        Column column = basic.property().annotation(Column.class);
        String name = column == null || column.name().isEmpty() ? basic.name() : column.name();
        Attribute toOne = operand.toOne();
        if (toOne == null) {
            return name;
        }
        JoinColumn join = toOne.property().annotation(JoinColumn.class);
        return join == null || join.name().isEmpty() ? toOne.name() + "_" + name : join.name();
    }
}
