package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.internal.model.Model;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** All the sessions of one viewer. There is one per distinct viewer, so that a policy is asked once for all of them. */
public final class Audience {
    private final Viewer viewer;
    /** As of the last round. Only the dispatcher writes here, because a loader's snapshot may be older. */
    private final Map<Model, Scope> scopes = new ConcurrentHashMap<>(2);

    public Audience(Viewer viewer) {
        this.viewer = viewer;
    }

    public Viewer viewer() {
        return viewer;
    }

    /** The scope of every model whose records have been judged for this viewer. */
    public Collection<Scope> scopes() {
        return scopes.values();
    }

    public @Nullable Scope scopeOf(Model model) {
        return scopes.get(model);
    }

    public void remember(Scope scope) {
        scopes.put(scope.model(), scope);
    }

    public void forgetScope(Model model) {
        scopes.remove(model);
    }
}
