package io.liverecord.testing.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Viewer;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Matcher;
import io.liverecord.internal.query.RecordReader;
import io.liverecord.internal.query.Sight;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One read transaction, which applies the policies as the dispatcher does. */
public final class Snapshot implements AutoCloseable {
    public final EntityManager manager;
    public final RecordReader reader;
    public final Matcher matcher;
    private final Library library;

    Snapshot(Library library, EntityManager manager) {
        this.library = library;
        this.manager = manager;
        reader = new RecordReader(manager, library.models);
        matcher = new Matcher(reader);
    }

    public Sight sight(Viewer viewer) {
        Map<Model, Filter> scopes = new HashMap<>();
        return entity -> {
            Filter scope = scopes.computeIfAbsent(library.models.ofEntity(entity), model -> scope(model, viewer));
            return matcher.matches(scope, entity, Sight.ALL)
                    ? library.policies.visible(entity, viewer)
                    : AttributeSet.NONE;
        };
    }

    public Filter scope(Model model, Viewer viewer) {
        return library.parser.trusted(model, library.policies.scope(model, viewer));
    }

    /** The whole table, with its keys read in pages. */
    public List<Object> all(Model model) {
        return pages(model, 1_000);
    }

    public List<Object> pages(Model model, int size) {
        List<Key> all = new ArrayList<>();
        List<Key> page;
        do {
            page = reader.keysAfter(model, all.isEmpty() ? null : all.get(all.size() - 1), size);
            all.addAll(page);
        } while (page.size() == size);
        return entities(model, all);
    }

    /** The first records that the database finds for a filter, by id. */
    public List<Object> first(Filter filter, int limit) {
        Model model = filter.model();
        return entities(
                model,
                reader.ranked(filter, Sort.byId(model), limit).stream()
                        .map(Ranked::key)
                        .toList());
    }

    private List<Object> entities(Model model, List<Key> keys) {
        Map<Key, Object> found = reader.find(model, keys);
        return keys.stream().map(found::get).toList();
    }

    /** The ids that a filter matches for a viewer. Fails unless SQL and memory agree on the way. */
    public List<String> matching(Filter filter, Viewer viewer) {
        Model model = filter.model();
        List<Object> all = all(model);
        matcher.prepare(filter, all);
        assertThat(ids(model, first(filter, Integer.MAX_VALUE).stream()))
                .as("SQL against memory")
                .isEqualTo(ids(model, all.stream().filter(entity -> matcher.mayMatch(filter, entity))));
        Sight sight = sight(viewer);
        return ids(
                model,
                all.stream()
                        .filter(entity -> matcher.matches(filter, entity, sight)
                                && !sight.visible(entity).isEmpty()));
    }

    public static List<String> ids(Model model, Stream<Object> entities) {
        return entities.map(entity -> model.keyOf(entity).text()).toList();
    }

    @Override
    public void close() {
        manager.getTransaction().rollback();
        manager.close();
    }
}
