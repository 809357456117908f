package io.liverecord.internal.query;

import io.liverecord.internal.filter.Operand;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.IdColumn;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One JPQL query or subquery being written. Its text holds names from the metamodel only; every value is bound. */
public final class Select {
    private final Model model;
    /** What stands in FROM: the entity's name, or a collection of the outer query. */
    private final String source;

    private final String alias;
    private final Statement statement;
    private final StringBuilder joins = new StringBuilder();
    private final Map<List<Attribute>, String> aliases = new HashMap<>();
    private final Set<List<Attribute>> expectedJoins = new HashSet<>();
    private final List<String> restrictions = new ArrayList<>();
    private Predicate<List<Attribute>> mustExist = path -> false;

    /** What a query shares with its subqueries. */
    private static final class Statement {
        final List<Object> values = new ArrayList<>();
        int aliases;
    }

    public Select(Model model) {
        this(model, model.entityName(), new Statement());
    }

    private Select(Model model, String source, Statement statement) {
        this.model = model;
        this.source = source;
        this.statement = statement;
        this.alias = "e" + statement.aliases++;
    }

    public static Select byKeys(Model model, List<Key> keys) {
        Select select = new Select(model);
        return select.whereKeyIn(select.alias, model, keys);
    }

    public static List<Attribute> steps(List<Association> path) {
        return path.stream().map(Association::attribute).toList();
    }

    /** The way to the row whose own column the operand is. */
    static List<Attribute> stepsTo(List<Attribute> path, Operand operand) {
        return Stream.concat(path.stream(), Stream.ofNullable(operand.toOne())).toList();
    }

    public Model model() {
        return model;
    }

    public String alias() {
        return alias;
    }

    /** The values of {@code :p0}, {@code :p1} and so on. */
    public List<Object> values() {
        return statement.values;
    }

    Select subquery(Model over) {
        return new Select(over, over.entityName(), statement);
    }

    /** A subquery over the elements of a collection of the row at the end of this path. */
    Select subquery(List<Attribute> holder, Association collection) {
        return new Select(
                collection.target(), join(holder) + "." + collection.attribute().path(), statement);
    }

    /** A subquery over the same record, whose joins cannot multiply this query's rows. */
    Select sameRecord() {
        Select inner = subquery(model);
        for (IdColumn column : model.idColumns()) {
            inner.where(inner.alias + "." + column.path() + " = " + alias + "." + column.path());
        }
        return inner;
    }

    /** Names the paths that every result has a row for. An inner join leaves the database free to start there. */
    public void innerJoinWhere(Predicate<List<Attribute>> required) {
        mustExist = required;
    }

    /** EclipseLink turns a left join into an inner one if the same association is also navigated without its alias. */
    void expectJoin(List<Attribute> path) {
        expectedJoins.add(path);
    }

    boolean expectsJoin(List<Attribute> path) {
        return expectedJoins.contains(path);
    }

    /** The alias of the row at the end of a path, joined once. */
    public String join(List<Attribute> path) {
        if (path.isEmpty()) {
            return alias;
        }
        String known = aliases.get(path);
        if (known != null) {
            return known;
        }
        String from = join(path.subList(0, path.size() - 1));
        String joined = "e" + statement.aliases++;
        aliases.put(List.copyOf(path), joined);
        joins.append(mustExist.test(path) ? " JOIN " : " LEFT JOIN ")
                .append(from + "." + path.get(path.size() - 1).path() + " " + joined);
        return joined;
    }

    /** A column that is safe to select and order by: for a to-one's key, EclipseLink would add an inner join. */
    String column(List<Attribute> path, Operand operand) {
        return join(stepsTo(path, operand)) + "." + operand.path();
    }

    public String bind(Object value) {
        statement.values.add(value);
        return ":p" + (statement.values.size() - 1);
    }

    Select where(String restriction) {
        restrictions.add(restriction);
        return this;
    }

    /** Restricts the row with this alias to these keys. */
    Select whereKeyIn(String of, Model keyed, List<Key> keys) {
        List<IdColumn> columns = keyed.idColumns();
        if (columns.size() == 1) {
            List<Object> ids = keys.stream().map(key -> key.values().get(0)).toList();
            String column = of + "." + columns.get(0).path();
            return where(ids.size() == 1 ? column + " = " + bind(ids.get(0)) : column + " IN " + bind(ids));
        }
        List<String> alternatives = new ArrayList<>();
        for (Key key : keys) {
            alternatives.add(String.join(" AND ", equalities(of, key, columns.size())));
        }
        return where("(" + String.join(" OR ", alternatives) + ")");
    }

    /**
     * Restricts each column of the id to its values in these keys. For a composite id that lets further records
     * through, but it takes any number of keys.
     */
    Select whereKeyColumnsIn(List<Key> keys) {
        for (int i = 0; i < model.idColumns().size(); i++) {
            int column = i;
            List<Object> values =
                    keys.stream().map(key -> key.values().get(column)).toList();
            where(alias + "." + model.idColumns().get(i).path() + " IN " + bind(values));
        }
        return this;
    }

    /** Restricts the records to those after a key, in the order of the id's columns. */
    Select whereKeyAfter(Key key) {
        List<IdColumn> columns = model.idColumns();
        List<String> alternatives = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            List<String> terms = equalities(alias, key, i);
            terms.add(alias + "." + columns.get(i).path() + " > "
                    + bind(key.values().get(i)));
            alternatives.add(String.join(" AND ", terms));
        }
        if (columns.size() > 1) {
            // Redundant, but an index can start from it.
            where(alias + "." + columns.get(0).path() + " >= "
                    + bind(key.values().get(0)));
        }
        return where("(" + String.join(" OR ", alternatives) + ")");
    }

    public String idColumns() {
        return idColumns(alias, model);
    }

    public static String idColumns(String alias, Model model) {
        return model.idColumns().stream()
                .map(column -> alias + "." + column.path())
                .collect(Collectors.joining(", "));
    }

    public String jpql(String selection) {
        return jpql(selection, "");
    }

    /** @param fetches with a leading space. They come first, or Hibernate would build them on a filter's joins */
    public String jpql(String selection, String fetches) {
        return "SELECT " + selection + " FROM " + source + " " + alias + fetches + joins
                + (restrictions.isEmpty() ? "" : " WHERE " + String.join(" AND ", restrictions));
    }

    private List<String> equalities(String of, Key key, int count) {
        List<String> terms = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            terms.add(of + "." + key.model().idColumns().get(i).path() + " = "
                    + bind(key.values().get(i)));
        }
        return terms;
    }
}
