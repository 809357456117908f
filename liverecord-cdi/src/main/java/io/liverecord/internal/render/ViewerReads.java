package io.liverecord.internal.render;

import io.liverecord.Viewer;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.query.Matcher;
import io.liverecord.internal.query.RecordReader;
import io.liverecord.internal.query.Sight;
import jakarta.persistence.EntityManager;
import java.lang.System.Logger.Level;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads stored records for one viewer, who sees what both the policy and its scope allow. For one thread. */
public final class ViewerReads {
    private static final System.Logger LOG = System.getLogger(ViewerReads.class.getName());

    private final Catalog catalog;
    private final Viewer viewer;
    private final RecordReader reader;
    private final Matcher matcher;
    private final Map<Model, Filter> scopes = new HashMap<>();
    private final Set<Model> reported = new HashSet<>();

    public ViewerReads(Catalog catalog, EntityManager manager, Viewer viewer) {
        this.catalog = catalog;
        this.viewer = viewer;
        this.reader = new RecordReader(manager, catalog.models());
        this.matcher = new Matcher(reader);
    }

    /** The records that exist, hidden or not, with one query for each model. */
    public Map<Key, Object> find(Collection<Key> keys) {
        Map<Key, Object> found = new HashMap<>();
        keys.stream()
                .collect(Collectors.groupingBy(Key::model))
                .forEach((model, ofModel) -> found.putAll(reader.find(model, ofModel)));
        return found;
    }

    /** The JSON of those records that exist and are visible. */
    public Map<Key, String> render(Collection<Key> keys) {
        Map<Key, String> rendered = new HashMap<>();
        find(keys).forEach((key, entity) -> {
            String json = render(entity);
            if (json != null) {
                rendered.put(key, json);
            }
        });
        return rendered;
    }

    public @Nullable String render(Object entity) {
        AttributeSet visible = visible(entity);
        return visible.isEmpty() ? null : visible.json(entity);
    }

    /** A policy that throws hides. */
    public AttributeSet visible(Object entity) {
        Model model = catalog.models().ofEntity(entity);
        try {
            return matcher.matches(scope(model), entity, Sight.ALL)
                    ? catalog.policies().visible(entity, viewer)
                    : AttributeSet.NONE;
        } catch (RuntimeException failure) {
            if (!Jdbc.state(failure).isEmpty()) {
                throw failure;
            }
            if (reported.add(model)) {
                LOG.log(
                        Level.WARNING,
                        "The policy of " + model + " failed, so a record is hidden.",
                        Redacted.of(failure));
            }
            return AttributeSet.NONE;
        }
    }

    private Filter scope(Model model) {
        return scopes.computeIfAbsent(
                model,
                unused -> new FilterParser(catalog.policies(), catalog.settings())
                        .trusted(model, catalog.policies().scope(model, viewer)));
    }
}
