package io.liverecord.internal.reading;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.query.Damage;
import io.liverecord.internal.query.RecordReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows of one snapshot. A row that is asked for by key is read once, whoever asks. */
public final class Rows {
    /**
     * The first rows that may match a selection, as the database orders them.
     *
     * @param limit how many were asked for
     * @param nanos how long that took
     */
    public record Listing(List<Ranked> rows, List<Key> keys, int limit, long nanos) {
        /** Whether no row follows these. */
        public boolean isWhole() {
            return rows.size() < limit;
        }
    }

    private record ListingQuestion(Selection selection, int limit) {}

    /** Keys are small, so a page of them is longer than a page of entities. */
    private static final double KEYS_PER_PAGE = 10_000;

    private final Snapshot snapshot;
    private final RecordReader reader;
    private final Models models;
    private final RowSizes sizes;
    private final Map<Key, Row> byKey = new HashMap<>();
    private final IdentityHashMap<Object, JudgedEntity> subjects = new IdentityHashMap<>();
    private final Map<ListingQuestion, Listing> listings = new HashMap<>();
    private double pagesRead;

    Rows(Snapshot snapshot, RecordReader reader, Models models, RowSizes sizes) {
        this.snapshot = snapshot;
        this.reader = reader;
        this.models = models;
        this.sizes = sizes;
    }

    /** Reads those that are not yet here, with one query per model. */
    public void load(Collection<Key> keys) {
        Map<Model, Set<Key>> missing = new HashMap<>();
        for (Key key : keys) {
            if (!byKey.containsKey(key)) {
                missing.computeIfAbsent(key.model(), model -> new LinkedHashSet<>())
                        .add(key);
            }
        }
        missing.forEach((model, wanted) -> {
            register(model, new ArrayList<>(reader.find(model, wanted).values()));
            wanted.forEach(key -> byKey.computeIfAbsent(
                    key, absent -> new Row(absent, null, reader.damage().isUnreadable(absent))));
        });
    }

    public Row get(Key key) {
        Row row = byKey.get(key);
        if (row != null) {
            return row;
        }
        load(List.of(key));
        return Objects.requireNonNull(byKey.get(key));
    }

    /** The first rows that may match. It loads no entities. */
    public Listing list(Selection selection, int limit) {
        return listings.computeIfAbsent(new ListingQuestion(selection, limit), question -> {
            snapshot.planByValues();
            long began = System.nanoTime();
            List<Ranked> rows = reader.ranked(selection.filter(), selection.sort(), limit);
            pagesRead += rows.size() / KEYS_PER_PAGE;
            return new Listing(rows, rows.stream().map(Ranked::key).toList(), limit, System.nanoTime() - began);
        });
    }

    /** Whether more than this many rows may match. The database passes over them, and sends none. */
    public boolean hasMoreThan(Filter filter, int count) {
        snapshot.planByValues();
        return reader.hasMoreThan(filter, count);
    }

    /** The keys of all rows that may match, in any order. Null if they are more than the limit. */
    public @Nullable List<Key> allKeys(Filter filter, int limit) {
        if (hasMoreThan(filter, limit)) {
            return null;
        }
        List<Key> keys = reader.keys(filter, limit);
        pagesRead += keys.size() / KEYS_PER_PAGE;
        return keys;
    }

    /** The next keys of a whole table, in the order of their ids. */
    public List<Key> keysAfter(Model model, @Nullable Key after, int limit) {
        return reader.keysAfter(model, after, limit);
    }

    /** Those of the keys that exist, as the database orders them. */
    public List<Key> sorted(Sort sort, Set<Key> keys) {
        return reader.sorted(sort, keys);
    }

    /** For each of these records, the keys at the end of a path. A record that leads to no row is left out. */
    public Map<Key, List<Key>> links(Model source, List<Association> path, Collection<Key> keys) {
        pagesRead += keys.size() / KEYS_PER_PAGE;
        return reader.links(source, path, keys);
    }

    /** The records of {@code root} whose path leads to one of the targets. Null if they are more than the limit. */
    public @Nullable Set<Key> reaching(Model root, List<Association> path, Set<Key> targets, int limit) {
        Set<Key> keys = path.isEmpty()
                ? targets.stream().map(key -> key.as(root)).collect(Collectors.toSet())
                : reader.reaching(root, path, targets, limit + 1);
        return keys.size() > limit ? null : keys;
    }

    /** Reads the far side of an association for all these rows, so that {@link #targets} costs no query. */
    public void prefetch(Association association, Collection<Row> sources) {
        List<Object> entities = sources.stream().map(Row::entity).toList();
        reader.prefetch(association, entities);
        List<Object> targets = new ArrayList<>();
        entities.forEach(entity -> targets.addAll(reader.targets(association, entity)));
        register(association.target(), targets);
    }

    public List<Row> targets(Association association, Row source) {
        return reader.targetKeys(association, source.entity()).stream()
                .map(this::get)
                .toList();
    }

    /** How much was read, in pages. */
    public double weight() {
        return pagesRead;
    }

    /** The rows that have been read so far. */
    List<Key> keysRead() {
        return byKey.values().stream().filter(Row::exists).map(Row::key).toList();
    }

    Damage damage() {
        return reader.damage();
    }

    /** For an entity that may have been reached through an association, and not asked for. */
    JudgedEntity subjectOf(Object entity) {
        JudgedEntity subject = subjects.get(entity);
        if (subject == null) {
            Model model = models.ofEntity(entity);
            subject = new JudgedEntity(entity, model, new PrefetchGroup(model, List.of(entity)));
            subjects.put(entity, subject);
        }
        return subject;
    }

    private List<Row> register(Model model, List<Object> entities) {
        pagesRead += (double) entities.size() / sizes.pageSize(model);
        PrefetchGroup prefetchGroup = new PrefetchGroup(model, entities);
        List<Row> rows = new ArrayList<>(entities.size());
        for (Object entity : entities) {
            JudgedEntity subject = subjects.computeIfAbsent(
                    entity, fresh -> new JudgedEntity(fresh, models.ofEntity(fresh), prefetchGroup));
            rows.add(byKey.computeIfAbsent(model.keyOf(entity), key -> new Row(key, subject, false)));
        }
        // Last, because it calls getters, and a row whose getter fails must be among those that were read.
        sizes.observe(model, entities);
        return rows;
    }
}
