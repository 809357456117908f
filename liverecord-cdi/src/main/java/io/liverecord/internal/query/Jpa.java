package io.liverecord.internal.query;

import io.liverecord.internal.database.Comparisons;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.orm.Proxies;
import io.liverecord.internal.persistence.FreshReads;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.vendors.Databases;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs selects. Subclasses know how their provider avoids a query per row, and where its JPQL needs help. */
public abstract class Jpa {
    protected static final int NO_LIMIT = Integer.MAX_VALUE;

    protected final EntityManager manager;
    private @Nullable Comparisons comparisons;

    protected Jpa(EntityManager manager) {
        this.manager = manager;
    }

    /** The entities with one batch of keys. When one of them is asked for an association, many load it at once. */
    protected abstract List<Object> entities(Model model, List<Key> keys);

    /** Readies an association of these entities, so that reading it on each costs a few statements in all. */
    protected void prepare(Association association, List<Object> holders) {}

    protected Query query(String jpql) {
        return manager.createQuery(jpql);
    }

    protected String lower(String column) {
        return "LOWER(" + column + ")";
    }

    /** Whether a column of this Java type may be text in the database, though the provider binds its values as integers. */
    protected boolean storesIntegerAsText(Class<?> type) {
        return false;
    }

    /** The SQL type to which a parameter with this value must be cast, or the empty string. */
    protected String cast(Object value) {
        return "";
    }

    /** Whether a subquery may name a to-one of the outer query's row, and gets its foreign key without a join. */
    protected boolean readsOuterForeignKey() {
        return true;
    }

    /** Whether a function may take {@code row.toOne.id}, and gets the foreign key without a join. */
    protected boolean readsForeignKeyInFunction() {
        return true;
    }

    /** Whether the provider takes the padding off what it reads from a CHAR column. */
    protected boolean trimsChar() {
        return false;
    }

    /** The start of the provider's JPQL function that takes SQL as a literal, and then a value for each {@code ?}. */
    protected abstract String sqlFunction();

    /**
     * JPQL for SQL that is made of the expressions of {@link Comparisons}.
     *
     * @param last JPQL for the last {@code ?}s. The column takes all the others
     */
    final String sql(String expression, String column, String... last) {
        if (expression.equals("?")) {
            return column;
        }
        int places = (int) expression.chars().filter(each -> each == '?').count();
        List<String> arguments = new ArrayList<>(Collections.nCopies(places - last.length, column));
        arguments.addAll(List.of(last));
        return sqlFunction() + "'" + expression.replace("'", "''") + "', " + String.join(", ", arguments) + ")";
    }

    final Comparisons comparisons() {
        if (comparisons == null) {
            comparisons = Databases.of(new Jdbc(manager), false).comparisons();
        }
        return comparisons;
    }

    /** The records that exist, by their keys under this model. */
    protected final Map<Key, Object> find(Model model, Collection<Key> keys) {
        Map<Key, Object> found = new HashMap<>();
        for (List<Key> batch : Batches.of(model, keys)) {
            for (Object entity : entities(model, batch)) {
                found.put(model.keyOf(entity), entity);
            }
        }
        return found;
    }

    public final List<Object[]> rows(Select select, String columns, String order, int limit) {
        return run(select, query(select.jpql(columns) + order), limit).stream()
                .map(result -> result instanceof Object[] row ? row : new Object[] {result})
                .toList();
    }

    /** The keys in a selection of a model's id columns. */
    protected final List<Key> keys(Select select, String columns, Model model, String order, int limit) {
        return rows(select, columns, order, limit).stream()
                .map(row -> model.keyOfValues(Arrays.asList(row)))
                .toList();
    }

    /** Whether a select has a result after this many. The database passes over them, and sends none. */
    final boolean hasMoreThan(Select select, int count) {
        return !run(select, query(select.jpql(select.idColumns())).setFirstResult(count), 1)
                .isEmpty();
    }

    /**
     * For each of these records, the keys of the rows at the end of a path. One that leads to no row is left out.
     *
     * @param order an ORDER BY for the alias of those rows, or the empty string
     */
    protected final Map<Key, List<Key>> links(
            Model source, List<Association> path, Collection<Key> keys, UnaryOperator<String> order) {
        Model target = path.get(path.size() - 1).target();
        int split = source.idColumns().size();
        Map<Key, List<Key>> links = new HashMap<>();
        for (List<Key> batch : Batches.of(source, keys)) {
            Select select = Select.byKeys(source, batch);
            select.innerJoinWhere(step -> true);
            String alias = select.join(Select.steps(path));
            String columns = select.idColumns() + ", " + Select.idColumns(alias, target);
            for (Object[] row : rows(select, columns, order.apply(alias), NO_LIMIT)) {
                List<Object> values = Arrays.asList(row);
                links.computeIfAbsent(source.keyOfValues(values.subList(0, split)), key -> new ArrayList<>(1))
                        .add(target.keyOfValues(values.subList(split, row.length)));
            }
        }
        return links;
    }

    protected static List<Object> run(Select select, Query query, int limit) {
        FreshReads.hint(query);
        for (int i = 0; i < select.values().size(); i++) {
            query.setParameter("p" + i, select.values().get(i));
        }
        List<?> results = (limit == NO_LIMIT ? query : query.setMaxResults(limit)).getResultList();
        return results.stream().map(Proxies::unwrap).toList();
    }
}
