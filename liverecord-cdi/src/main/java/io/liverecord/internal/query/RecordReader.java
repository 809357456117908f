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
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads records through one entity manager, with no query per row. The entities that it returns are never proxies. */
public final class RecordReader {
    private record Order(Sort.Term term, boolean nullsLast) {}

    /** Where an association leads from one entity, and those of the rows there that can be read. */
    private record Targets(List<Key> keys, List<Object> entities) {}

    private final Jpa jpa;
    private final Damage damage;
    private final Map<Association, Map<Object, Targets>> brittleTargets = new HashMap<>();
    private final FilterSql sql;

    public RecordReader(EntityManager manager, Models models) {
        this(manager, models, Damage.NONE);
    }

    public RecordReader(EntityManager manager, Models models, Damage damage) {
        this.jpa = models.orm().unwrap(OrmQueries.class).queries(manager, !damage.readsSingly());
        this.damage = damage;
        this.sql = new FilterSql(jpa);
    }

    public Damage damage() {
        return damage;
    }

    /** The records that exist, can be read and are of this model, each under the key that asked for it. */
    public Map<Key, Object> find(Model model, Collection<Key> keys) {
        Collection<Key> wanted = readable(model, keys);
        Map<Key, Object> found = RowsFailure.reading(model, wanted, () -> jpa.find(model, wanted));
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
        return firstReadable(select, "", limit);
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
        if (!first.isNullable() || (first.toOne() == null && putsNullsLast(terms.get(0)))) {
            return ranked(filter, sort, orderBy(terms), limit);
        }
        // An ordinary index serves neither the other place for NULLs nor the order of a left join, so NULLs are read
        // apart.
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

    /** The entities at the far side of an association, but for those that cannot be read. */
    public List<Object> targets(Association association, Object entity) {
        return damage.isBrittle(association.target())
                ? brittleTargets(association, entity).entities
                : association.targets(entity);
    }

    /** The keys of all the rows at the far side of an association. */
    public List<Key> targetKeys(Association association, Object entity) {
        return damage.isBrittle(association.target())
                ? brittleTargets(association, entity).keys
                : association.targets(entity).stream()
                        .map(association.target()::keyOf)
                        .toList();
    }

    /** Whether {@link #targets} leaves out a row. */
    boolean lacksTargets(Association association, Object entity) {
        return damage.isBrittle(association.target())
                && targetKeys(association, entity).stream().anyMatch(damage::isUnreadable);
    }

    /** Loads an association of those entities that have it and have not loaded it. */
    public void prefetch(Association association, Collection<Object> entities) {
        List<Object> holders = holders(association.attribute(), entities);
        if (damage.isBrittle(association.target())) {
            prefetchByKey(association, holders);
            return;
        }
        RowsFailure.reading(association.target(), List.of(), () -> {
            jpa.prepare(association, holders);
            holders.forEach(holder -> touch(association.attribute(), holder));
            return holders;
        });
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

    private Targets brittleTargets(Association association, Object entity) {
        prefetch(association, List.of(entity));
        return brittleTargets
                .getOrDefault(association, Map.of())
                .getOrDefault(entity, new Targets(List.of(), List.of()));
    }

    private void prefetchByKey(Association association, List<Object> holders) {
        Map<Object, Targets> known = brittleTargets.computeIfAbsent(association, first -> new IdentityHashMap<>());
        Map<Key, Object> waiting = new HashMap<>();
        holders.stream()
                .filter(holder -> !known.containsKey(holder))
                .forEach(holder -> waiting.put(association.source().keyOf(holder), holder));
        Map<Key, List<Key>> links = links(association.source(), List.of(association), waiting.keySet());
        Map<Key, Object> found = find(
                association.target(),
                links.values().stream().flatMap(List::stream).distinct().toList());
        waiting.forEach((key, holder) -> {
            List<Key> keys = links.getOrDefault(key, List.of());
            known.put(
                    holder,
                    new Targets(
                            keys,
                            keys.stream()
                                    .map(found::get)
                                    .filter(Objects::nonNull)
                                    .toList()));
        });
    }

    private Collection<Key> readable(Model model, Collection<Key> keys) {
        return damage.unreadableCount(model) == 0
                ? keys
                : keys.stream().filter(key -> !damage.isUnreadable(key)).toList();
    }

    private List<Key> firstReadable(Select select, String order, int limit) {
        Model model = select.model();
        int withSpare = (int) Math.min(Jpa.NO_LIMIT, (long) limit + damage.unreadableCount(model));
        return readable(model, jpa.keys(select, select.idColumns(), model, order, withSpare)).stream()
                .limit(limit)
                .toList();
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
        String orderBy =
                order.stream().map(each -> orderItem(select, each)).collect(Collectors.joining(", ", " ORDER BY ", ""));
        Model model = select.model();
        if (!damage.isBrittle(model)) {
            return RowsFailure.reading(model, List.of(), () -> ranks(select, sort, orderBy, limit));
        }
        List<Key> keys = firstReadable(select, orderBy, limit);
        Map<Key, Ranked> ranks = new HashMap<>();
        for (List<Key> batch : Batches.of(model, keys)) {
            RowsFailure.reading(model, batch, () -> ranks(Select.byKeys(model, batch), sort, "", Jpa.NO_LIMIT))
                    .forEach(rank -> ranks.put(rank.key(), rank));
        }
        return keys.stream().map(ranks::get).filter(Objects::nonNull).collect(Collectors.toCollection(ArrayList::new));
    }

    /** Whether an ordinary index has the NULLs last when it is read in this direction. */
    private boolean putsNullsLast(Sort.Term term) {
        return term.descending() != jpa.comparisons().hasNullsLast();
    }

    private String orderItem(Select select, Order order) {
        String column = select.column(List.of(), order.term.operand());
        String item =
                new CheckSql(jpa).ordered(column, order.term.operand()) + (order.term.descending() ? " DESC" : " ASC");
        if (!order.nullsLast) {
            return item;
        } else if (jpa.comparisons().hasNullsLast()) {
            return item + " NULLS LAST";
        }
        return putsNullsLast(order.term) ? item : "CASE WHEN " + column + " IS NULL THEN 1 ELSE 0 END, " + item;
    }

    private List<Ranked> ranks(Select select, Sort sort, String orderBy, int limit) {
        String columns = sort.allTerms().stream()
                .map(term -> select.column(List.of(), term.operand()))
                .collect(Collectors.joining(", "));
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
