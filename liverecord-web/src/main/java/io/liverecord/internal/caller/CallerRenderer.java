package io.liverecord.internal.caller;

import io.liverecord.RecordRenderer;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.persistence.CurrentReads;
import io.liverecord.internal.render.ViewerReads;
import io.liverecord.internal.tenant.ThreadTenant;
import io.liverecord.internal.viewer.Caller;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Renders for the caller of the current request. */
@ApplicationScoped
public class CallerRenderer implements RecordRenderer {
    @Inject
    private Deployment deployment;

    @Inject
    private CurrentViewer viewer;

    @Inject
    private CurrentReads reads;

    @Override
    public Optional<String> render(Object entity) {
        return visible(List.of(entity)).stream().findFirst();
    }

    @Override
    public String renderAll(Collection<?> entities) {
        return "[" + String.join(",", visible(entities)) + "]";
    }

    private List<String> visible(Collection<?> entities) {
        if (entities.isEmpty()) {
            return List.of();
        }
        Catalog catalog = deployment.catalog();
        Caller caller = viewer.caller();
        return ThreadTenant.call(
                caller.tenant(),
                () -> reads.read(manager -> {
                    // Only now, because the flush may have assigned the ids.
                    List<Key> keys = entities.stream()
                            .map(entity -> keyOf(entity, catalog))
                            .toList();
                    Map<Key, String> rendered = new ViewerReads(catalog, manager, caller).render(keys);
                    return keys.stream()
                            .map(rendered::get)
                            .filter(Objects::nonNull)
                            .toList();
                }));
    }

    private static Key keyOf(Object entity, Catalog catalog) {
        Model model = catalog.models().of(entity.getClass());
        if (model == null || model.family().stream().noneMatch(Model::isLive)) {
            throw new IllegalArgumentException(
                    entity.getClass().getName() + " cannot be rendered. Only an entity with @LiveRecord can.");
        }
        return model.root().keyOf(entity);
    }
}
