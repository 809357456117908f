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
import io.liverecord.internal.model.Proxies;
import io.liverecord.internal.persistence.FreshReads;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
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
    private final EntityManager manager;
    private final Provider provider;
    private final FilterSql sql;

    public RecordReader(EntityManager manager, Models models) {
        this.manager = manager;
        this.provider = Provider.of(manager, models);
        this.sql = new FilterSql(provider::isH2);
    }

    /** The records that exist and are of this model, each under the key that asked for it. */
    public Map<Key, Object> find(Model model, Collection<Key> keys) {
        Map<Key, Object> found = new HashMap<>();
        for (List<Key> batch : Batches.of(model, keys)) {
            Select select = new Select(model);
            for (Object entity : entities(select.whereKeyIn(select.alias(), model, batch), "", 0)) {
                found.put(model.keyOf(entity), entity);
            }
        }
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
        Select select = sql.select(filter);
        if (after != null) {
            select.whereKeyAfter(after);
        }
        return entities(select, " ORDER BY " + select.idColumns(), size);
    }

    /** The first of the records that {@link #page} gives, in the order of a sort, without loading them. */
    public List<Ranked> ranked(Filter filter, Sort sort, int limit) {
        if (filter.isNone() || limit <= 0) {
            return List.of();
        }
        Select select = sql.select(filter);
        StringJoiner columns = new StringJoiner(", ");
        StringJoiner order = new StringJoiner(", ", " ORDER BY ", "");
        for (Sort.Term term : sort.allTerms()) {
            String column = select.column(List.of(), term.operand());
            columns.add(column);
            // Left out where it cannot matter, because it keeps an ordinary index from serving a descending order.
            order.add(column
                    + (term.descending() ? " DESC" : " ASC")
                    + (term.operand().isNullable() ? " NULLS LAST" : ""));
        }
        List<Ranked> ranked = new ArrayList<>();
        for (Object result : run(select, manager.createQuery(select.jpql(columns.toString()) + order), limit)) {
            Object[] row = row(result);
            Key key = filter.model()
                    .keyOfValues(Arrays.asList(row).subList(sort.terms().size(), row.length));
            ranked.add(sort.rankRow(key, row));
        }
        return ranked;
    }

    /** Loads an association of those entities that have it and have not loaded it. */
    public void prefetch(Association association, Collection<Object> entities) {
        load(association.attribute(), entities);
    }

    /** Loads the collections that travel with records of this model, or of its subclasses. */
    public void prefetchCollections(Model model, Collection<Object> entities) {
        model.family().stream()
                .flatMap(member -> member.attributes().stream())
                .filter(Attribute::travels)
                .distinct()
                .forEach(attribute -> loadCollections(attribute, entities));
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
            for (Key key : keys(select, "DISTINCT ", limit)) {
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
            Select select = new Select(model);
            select.whereKeyIn(select.alias(), model, batch).where(sql.condition(select, List.of(), condition));
            found.addAll(keys(select, "", 0));
        }
        return found;
    }

    private void loadCollections(Attribute attribute, Collection<Object> entities) {
        if (attribute.kind() == Attribute.Kind.ELEMENT_COLLECTION || attribute.kind() == Attribute.Kind.TO_MANY) {
            load(attribute, entities);
        } else if (attribute.kind() == Attribute.Kind.EMBEDDED) {
            attribute.parts().stream().filter(Attribute::travels).forEach(part -> loadCollections(part, entities));
        }
    }

    /** The provider is set up to load an attribute for a whole batch of entities when one of them is asked for it. */
    private void load(Attribute attribute, Collection<Object> entities) {
        Class<?> holder = attribute.model().type();
        for (Object entity : entities) {
            Object value = holder.isInstance(entity) ? attribute.read(entity) : null;
            if (value instanceof Collection<?> collection) {
                var unused = collection.iterator().hasNext();
            } else if (value instanceof Map<?, ?> map) {
                var unused = map.values().iterator().hasNext();
            }
        }
    }

    private List<Object> entities(Select select, String order, int limit) {
        List<?> results = run(select, provider.entityQuery(select, order), limit);
        return results.stream().map(Proxies::unwrap).toList();
    }

    private List<Key> keys(Select select, String modifier, int limit) {
        return run(select, manager.createQuery(select.jpql(modifier + select.idColumns())), limit).stream()
                .map(result -> select.model().keyOfValues(Arrays.asList(row(result))))
                .toList();
    }

    /** @param limit 0 for none */
    private static List<?> run(Select select, Query query, int limit) {
        FreshReads.hint(query);
        for (int i = 0; i < select.values().size(); i++) {
            query.setParameter("p" + i, select.values().get(i));
        }
        return (limit > 0 && limit < Integer.MAX_VALUE ? query.setMaxResults(limit) : query).getResultList();
    }

    private static Object[] row(Object result) {
        return result instanceof Object[] row ? row : new Object[] {result};
    }
}
