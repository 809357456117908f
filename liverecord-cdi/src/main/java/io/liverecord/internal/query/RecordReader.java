package io.liverecord.internal.query;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Node.Condition;
import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads records through one entity manager, with no query per row. The entities that it returns are never proxies. */
public final class RecordReader {
    private final Jpa jpa;
    private final FilterSql sql;

    public RecordReader(EntityManager manager, Models models) {
        this.jpa = Jpa.of(manager, models);
        this.sql = new FilterSql(jpa);
    }

    /** The records that exist and are of this model, each under the key that asked for it. */
    public Map<Key, Object> find(Model model, Collection<Key> keys) {
        Map<Key, Object> found = jpa.find(model, keys);
        Map<Key, Object> asAsked = new HashMap<>();
        for (Key key : keys) {
            Object entity = found.get(key.as(model));
            if (entity != null) {
                asAsked.put(key, entity);
            }
        }
        return asAsked;
    }

    /** The next records, in the database's order of ids, that match the filter for some viewer. */
    public List<Object> page(Filter filter, @Nullable Key after, int size) {
        if (filter.isNone() || size <= 0) {
            return List.of();
        }
        Select select = sql.select(filter, List.of());
        if (after != null) {
            select.whereKeyAfter(after);
        }
        return jpa.entities(select, " ORDER BY " + select.idColumns(), size);
    }

    /** The first of the records that {@link #page} gives, in the order of a sort, without loading them. */
    public List<Ranked> ranked(Filter filter, Sort sort, int limit) {
        if (filter.isNone() || limit <= 0) {
            return List.of();
        }
        Select select =
                sql.select(filter, sort.terms().stream().map(Sort.Term::operand).toList());
        StringJoiner columns = new StringJoiner(", ");
        StringJoiner order = new StringJoiner(", ", " ORDER BY ", "");
        for (Sort.Term term : sort.allTerms()) {
            String column = select.column(List.of(), term.operand());
            columns.add(column);
            // Left out where it cannot matter, because it keeps an ordinary index from serving a descending order.
            String nulls = term.operand().isNullable() ? " NULLS LAST" : "";
            order.add(column + (term.descending() ? " DESC" : " ASC") + nulls);
        }
        List<Ranked> ranked = new ArrayList<>();
        for (Object[] row : jpa.rows(select, columns.toString(), order.toString(), limit)) {
            Key key = filter.model()
                    .keyOfValues(Arrays.asList(row).subList(sort.terms().size(), row.length));
            ranked.add(sort.rankRow(key, row));
        }
        return ranked;
    }

    /** Loads an association of those entities that have it and have not loaded it. */
    public void prefetch(Association association, Collection<Object> entities) {
        List<Object> holders = holders(association.attribute(), entities);
        jpa.prepare(association, holders);
        holders.forEach(holder -> touch(association.attribute(), holder));
    }

    /** Loads the collections that travel with records of this model, or of its subclasses. */
    public void prefetchCollections(Model model, Collection<Object> entities) {
        for (Attribute attribute : FetchRules.attributes(model)) {
            if (attribute.kind() != Attribute.Kind.TO_ONE
                    && attribute.travels()
                    && attribute.top().travels()) {
                holders(attribute, entities).forEach(holder -> touch(attribute, holder));
            }
        }
    }

    /** Up to {@code limit} records of the root model whose path leads to one of the targets. */
    public Set<Key> reaching(Model root, List<Association> path, Collection<Key> targets, int limit) {
        Model end = path.isEmpty() ? root : path.get(path.size() - 1).target();
        Set<Key> found = new HashSet<>();
        for (List<Key> batch : Batches.of(end, targets)) {
            if (found.size() >= limit) {
                break;
            }
            Select select = new Select(root);
            select.innerJoinWhere(step -> true);
            select.whereKeyIn(select.join(Select.steps(path)), end, batch);
            for (Key key : jpa.keys(select, select.alias(), root, limit)) {
                if (found.size() < limit) {
                    found.add(key);
                }
            }
        }
        return found;
    }

    /** Those of the rows for which the database finds a condition true. */
    Set<Key> satisfying(Model model, Condition condition, Collection<Key> rows) {
        Set<Key> found = new HashSet<>();
        for (List<Key> batch : Batches.of(model, rows)) {
            Select select = Select.byKeys(model, batch);
            select.where(sql.condition(select, List.of(), condition));
            found.addAll(jpa.keys(select, select.alias(), model, Jpa.NO_LIMIT));
        }
        return found;
    }

    private static List<Object> holders(Attribute attribute, Collection<Object> entities) {
        return entities.stream().filter(attribute.model().type()::isInstance).toList();
    }

    /** The provider loads the attribute for a whole batch of entities when the first is asked for it. */
    private static void touch(Attribute attribute, Object holder) {
        Object value = attribute.read(holder);
        Object elements = value instanceof Map<?, ?> map ? map.values() : value;
        if (elements instanceof Collection<?> collection) {
            var unused = collection.iterator().hasNext();
        }
    }
}
