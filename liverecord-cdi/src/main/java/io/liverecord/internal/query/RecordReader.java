package io.liverecord.internal.query;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Node.Condition;
import io.liverecord.internal.filter.Operand;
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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads records through one entity manager, with no query per row. The entities that it returns are never proxies. */
public final class RecordReader {
    private record Order(Sort.Term term, boolean nullsLast) {}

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

    public LookupReader lookups() {
        return new LookupReader(jpa, sql);
    }

    /** The keys of the records that match the filter for some viewer, in any order. */
    public List<Key> keys(Filter filter, int limit) {
        if (filter.isNone()) {
            return List.of();
        }
        Select select = sql.select(filter, List.of());
        return jpa.keys(select, select.idColumns(), filter.model(), "", limit);
    }

    /** Whether {@link #keys} has more than this many. */
    public boolean hasMoreThan(Filter filter, int count) {
        return !filter.isNone() && jpa.hasMoreThan(sql.select(filter, List.of()), count);
    }

    /** The next keys of a whole table, in the database's order of ids. */
    public List<Key> keysAfter(Model model, @Nullable Key after, int limit) {
        Select select = new Select(model);
        if (after != null) {
            select.whereKeyAfter(after);
        }
        return jpa.keys(select, select.idColumns(), model, " ORDER BY " + select.idColumns(), limit);
    }

    /** The first of the records that {@link #keys} gives, in the order of a sort, without loading them. */
    public List<Ranked> ranked(Filter filter, Sort sort, int limit) {
        if (filter.isNone() || limit <= 0) {
            return List.of();
        }
        List<Sort.Term> terms = sort.allTerms();
        Operand first = terms.get(0).operand();
        if (!first.isNullable() || !(terms.get(0).descending() || first.toOne() != null)) {
            return ranked(filter, sort, orderBy(terms), limit);
        }
        // An ordinary index serves neither DESC NULLS LAST nor the order of a left join, so NULLs are read apart.
        List<Order> ofNulls = orderBy(terms.subList(1, terms.size()));
        List<Order> ofValues = new ArrayList<>(ofNulls);
        ofValues.add(0, new Order(terms.get(0), false));
        List<Ranked> ranked = ranked(filter.andNull(first, false), sort, ofValues, limit);
        if (ranked.size() < limit) {
            ranked.addAll(ranked(filter.andNull(first, true), sort, ofNulls, limit - ranked.size()));
        }
        return ranked;
    }

    /** Those of these records that exist, in the order of a sort. It costs the same in a table of any size. */
    public List<Key> sorted(Sort sort, Set<Key> keys) {
        Select select = new Select(sort.model()).whereKeyColumnsIn(Batches.padded(keys));
        return ranked(select, sort, orderBy(sort.allTerms()), Jpa.NO_LIMIT).stream()
                .map(Ranked::key)
                .filter(keys::contains)
                .toList();
    }

    /** For each of these records, the keys at the end of a path. A record that leads to no row is left out. */
    public Map<Key, List<Key>> links(Model source, List<Association> path, Collection<Key> keys) {
        return jpa.links(source, path, keys, alias -> "");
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
            // DISTINCT can make the database read all rows before the limit, and to-one steps repeat no record.
            String distinct = path.stream().anyMatch(Association::isMany) ? "DISTINCT " : "";
            for (Key key : jpa.keys(select, distinct + select.idColumns(), root, "", limit)) {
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
            found.addAll(jpa.keys(select, select.idColumns(), model, "", Jpa.NO_LIMIT));
        }
        return found;
    }

    /** NULLS LAST is left out where it cannot matter, because it keeps an index from serving a descending order. */
    private static List<Order> orderBy(List<Sort.Term> terms) {
        return terms.stream()
                .map(term -> new Order(term, term.operand().isNullable()))
                .toList();
    }

    private List<Ranked> ranked(Filter filter, Sort sort, List<Order> order, int limit) {
        List<Operand> selected = sort.terms().stream().map(Sort.Term::operand).toList();
        return ranked(sql.select(filter, selected), sort, order, limit);
    }

    private List<Ranked> ranked(Select select, Sort sort, List<Order> order, int limit) {
        String columns = sort.allTerms().stream()
                .map(term -> select.column(List.of(), term.operand()))
                .collect(Collectors.joining(", "));
        String orderBy = order.stream()
                .map(each -> select.column(List.of(), each.term.operand())
                        + (each.term.descending() ? " DESC" : " ASC")
                        + (each.nullsLast ? " NULLS LAST" : ""))
                .collect(Collectors.joining(", ", " ORDER BY ", ""));
        List<Ranked> ranked = new ArrayList<>();
        for (Object[] row : jpa.rows(select, columns, orderBy, limit)) {
            Key key = select.model()
                    .keyOfValues(Arrays.asList(row).subList(sort.terms().size(), row.length));
            ranked.add(sort.rankRow(key, row));
        }
        return ranked;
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
