package io.liverecord.internal.reading;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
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
import org.jspecify.annotations.Nullable;

/** The rows of one snapshot. A row that is asked for by key is read once, whoever asks. */
public final class Rows {
    /** @param isLast whether no row follows */
    public record Page(List<Row> rows, boolean isLast) {}

    private record OrderQuestion(Filter filter, Sort sort, int limit) {}

    private final RecordReader reader;
    private final Models models;
    private final RowSizes sizes;
    private final Map<Key, Row> byKey = new HashMap<>();
    private final IdentityHashMap<Object, JudgedEntity> subjects = new IdentityHashMap<>();
    private final Map<OrderQuestion, List<Ranked>> orders = new HashMap<>();
    private double pagesRead;

    Rows(RecordReader reader, Models models, RowSizes sizes) {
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
            wanted.forEach(key -> byKey.computeIfAbsent(key, absent -> new Row(absent, null)));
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

    /** The next rows that may match, in the order of their ids. */
    public Page page(Filter filter, @Nullable Key after) {
        int size = sizes.pageSize(filter.model());
        List<Object> entities = reader.page(filter, after, size);
        return new Page(register(filter.model(), entities), entities.size() < size);
    }

    /** The first rows that may match, as the database orders them. */
    public List<Ranked> ordered(Filter filter, Sort sort, int limit) {
        return orders.computeIfAbsent(
                new OrderQuestion(filter, sort, limit), question -> reader.ranked(filter, sort, limit));
    }

    /** The records of {@code root} whose path leads to one of the targets; at most {@code limit}. */
    public Set<Key> reaching(Model root, List<Association> path, Collection<Key> targets, int limit) {
        return reader.reaching(root, path, targets, limit);
    }

    /** Reads the far side of an association for all these rows, so that {@link #targets} costs no query. */
    public void prefetch(Association association, Collection<Row> sources) {
        List<Object> entities = sources.stream().map(Row::entity).toList();
        reader.prefetch(association, entities);
        List<Object> targets = new ArrayList<>();
        entities.forEach(entity -> targets.addAll(association.targets(entity)));
        register(association.target(), targets);
    }

    public List<Row> targets(Association association, Row source) {
        return association.targets(source.entity()).stream()
                .map(entity -> get(association.target().keyOf(entity)))
                .toList();
    }

    /** How much was read, in pages. */
    public double weight() {
        return pagesRead;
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
        sizes.observe(model, entities);
        PrefetchGroup prefetchGroup = new PrefetchGroup(model, entities);
        List<Row> rows = new ArrayList<>(entities.size());
        for (Object entity : entities) {
            JudgedEntity subject =
                    subjects.computeIfAbsent(entity, fresh -> new JudgedEntity(fresh, models.ofEntity(fresh), prefetchGroup));
            rows.add(byKey.computeIfAbsent(model.keyOf(entity), key -> new Row(key, subject)));
        }
        return rows;
    }
}
