package io.liverecord.internal.capture;

import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where the provider stores the models, which JPA's metamodel does not say. */
public final class Tables {
    private final Set<MappedTable> mapped = new LinkedHashSet<>();
    private final Map<MappedTable, KeyColumns> keys = new HashMap<>();
    private final List<ChildTable> children = new ArrayList<>();
    private final Map<Model, List<ChildTable>> listing = new HashMap<>();

    /** Those of every entity, whether it is captured or not. */
    public List<MappedTable> all() {
        return List.copyOf(mapped);
    }

    /** The id's columns, if this is the first table of one of the model's family. */
    @Nullable
    public KeyColumns keyOf(String table, Model model) {
        return keys.get(new MappedTable(table, model.root(), ""));
    }

    public List<ChildTable> children() {
        return children;
    }

    /** The collections that list this family's ids in a captured record, from a column in this family's table. */
    public List<ChildTable> listing(@Nullable Model child) {
        return child == null ? List.of() : listing.getOrDefault(child.root(), List.of());
    }

    public void add(String table, Model model, String attribute) {
        mapped.add(new MappedTable(table, model.root(), attribute));
    }

    public void addKey(String table, KeyColumns key) {
        keys.putIfAbsent(new MappedTable(table, key.model().root(), ""), key);
    }

    public void add(ChildTable child) {
        children.add(child);
        if (child.parentListsChildren()) {
            listing.computeIfAbsent(child.child().model().root(), unused -> new ArrayList<>())
                    .add(child);
        }
    }
}
