package io.liverecord.internal.reading;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Matcher;
import io.liverecord.internal.query.RecordReader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Entities that were read together. What one of them turns out to need from the database is fetched for all. */
final class PrefetchGroup {
    private final Model model;
    private final List<Object> entities;
    private final Set<Filter> prepared = new HashSet<>();
    private boolean hasCollections;

    PrefetchGroup(Model model, List<Object> entities) {
        this.model = model;
        this.entities = entities;
    }

    List<Key> keys() {
        return entities.stream().map(model::keyOf).toList();
    }

    void fetchCollections(RecordReader reader) {
        if (!hasCollections) {
            reader.prefetchCollections(model, entities);
            hasCollections = true;
        }
    }

    void prepare(Filter filter, Matcher matcher) {
        if (prepared.add(filter)) {
            Class<?> type = filter.model().type();
            matcher.prepare(
                    filter,
                    type.isAssignableFrom(model.type())
                            ? entities
                            : entities.stream().filter(type::isInstance).toList());
        }
    }
}
