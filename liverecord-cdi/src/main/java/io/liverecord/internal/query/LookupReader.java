package io.liverecord.internal.query;

import io.liverecord.internal.filter.IdLookup;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Answers the lookups of scopes, for many viewers with one statement, and loads no entities. */
public final class LookupReader {
    /** A lookup with more rows stays a subquery, which the database serves well when many rows match. */
    private static final int MOST_ROWS_PER_LOOKUP = 1_000;

    private static final int MOST_ROWS_PER_STATEMENT = 20_000;

    /** How many lookups one call should be given. */
    public static final int BATCH_SIZE = Batches.SIZE;

    private final Jpa jpa;
    private final FilterSql sql;

    LookupReader(Jpa jpa, FilterSql sql) {
        this.jpa = jpa;
        this.sql = sql;
    }

    /**
     * @param lookups all of one shape
     * @return an answer for each, which is empty for one that matches too many rows
     */
    public Map<IdLookup, Optional<IdLookup.Answer>> answer(List<IdLookup> lookups) {
        Map<Object, Object> values = new LinkedHashMap<>();
        lookups.forEach(lookup -> values.putAll(lookup.values()));
        int limit = (int) Math.min((long) lookups.size() * MOST_ROWS_PER_LOOKUP, MOST_ROWS_PER_STATEMENT);
        boolean fits = lookups.size() == 1 || values.size() <= BATCH_SIZE;
        List<Object[]> rows = fits ? read(lookups.get(0), values, limit + 1) : List.of();
        Map<IdLookup, Optional<IdLookup.Answer>> answers = new HashMap<>();
        if (lookups.size() > 1 && (!fits || rows.size() > limit)) {
            answers.putAll(answer(lookups.subList(0, lookups.size() / 2)));
            answers.putAll(answer(lookups.subList(lookups.size() / 2, lookups.size())));
            return answers;
        }
        IdLookup.Selector selector = lookups.get(0).selector();
        Map<Object, List<Object[]>> byValue = rows.stream()
                .collect(Collectors.groupingBy(row -> selector.operand().type().normalise(row[0])));
        for (IdLookup lookup : lookups) {
            List<Object[]> own = lookup.values().keySet().stream()
                    .flatMap(value -> byValue.getOrDefault(value, List.of()).stream())
                    .toList();
            answers.put(
                    lookup,
                    own.size() > MOST_ROWS_PER_LOOKUP ? Optional.empty() : Optional.of(answerOf(selector, own)));
        }
        return answers;
    }

    /**
     * The selector's values in the joined rows that include one of the changed ones. A lookup with another value cannot
     * have gained an id through those changes.
     *
     * @param row which of the selector's rows changed
     * @return null if there are too many
     */
    public @Nullable Set<Object> valuesThrough(
            IdLookup.Selector selector, List<Association> row, Collection<Key> changed) {
        Set<Object> values = new HashSet<>();
        for (List<Key> batch : Batches.of(selector.modelAt(row), changed)) {
            Select select = new Select(selector.model());
            select.innerJoinWhere(path -> true);
            select.whereKeyIn(select.join(Select.steps(row)), selector.modelAt(row), batch);
            String column = select.column(Select.steps(selector.path()), selector.operand());
            String spelling = selector.operand().isCharacters() ? ", " + new CheckSql(jpa).exact(column) : "";
            for (Object[] found : jpa.rows(select, "DISTINCT " + column + spelling, "", MOST_ROWS_PER_STATEMENT + 1)) {
                if (found[0] != null) {
                    values.add(selector.operand().type().normalise(found[0]));
                }
            }
            if (values.size() >= MOST_ROWS_PER_STATEMENT) {
                return null;
            }
        }
        return values;
    }

    /** Each result has the selector's value, and then the id columns of each of its rows. */
    private List<Object[]> read(IdLookup shape, Map<Object, Object> values, int limit) {
        IdLookup.Selector selector = shape.selector();
        Select select = new Select(selector.model());
        List<Attribute> selectorPath = Select.steps(selector.path());
        select.expectJoin(Select.stepsTo(selectorPath, selector.operand()));
        sql.restrictJoined(select, shape.conditionsFor(values));
        StringJoiner columns = new StringJoiner(", ").add(select.column(selectorPath, selector.operand()));
        for (List<Association> row : selector.rows()) {
            columns.add(Select.idColumns(select.join(Select.steps(row)), selector.modelAt(row)));
        }
        return jpa.rows(select, columns.toString(), "", limit);
    }

    private static IdLookup.Answer answerOf(IdLookup.Selector selector, List<Object[]> results) {
        Set<Key> ids = new HashSet<>();
        Set<Key> evidence = new HashSet<>();
        for (Object[] result : results) {
            int column = 1;
            for (List<Association> row : selector.rows()) {
                Model model = selector.modelAt(row);
                int end = column + model.idColumns().size();
                if (result[column] != null) {
                    Key key = model.keyOfValues(Arrays.asList(result).subList(column, end));
                    evidence.add(key.as(model.root()));
                    if (row.isEmpty()) {
                        ids.add(key);
                    }
                }
                column = end;
            }
        }
        return new IdLookup.Answer(Set.copyOf(ids), Set.copyOf(evidence));
    }
}
