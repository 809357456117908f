package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Model;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** All the sessions of one viewer. There is one per distinct viewer, so that answers are shared by identity. */
public final class Audience {
    private record Scope(int generation, Filter filter) {}

    private final Viewer viewer;
    private final Map<Model, Scope> scopes = new ConcurrentHashMap<>(2);

    public Audience(Viewer viewer) {
        this.viewer = viewer;
    }

    public Viewer viewer() {
        return viewer;
    }

    Filter scope(Model model, int generation, Supplier<Filter> ask) {
        Scope known = scopes.get(model);
        if (known != null && known.generation == generation) {
            return known.filter;
        }
        Scope asked = new Scope(generation, ask.get());
        scopes.merge(model, asked, (old, fresh) -> old.generation > fresh.generation ? old : fresh);
        return asked.filter;
    }
}
