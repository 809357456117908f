package io.liverecord.internal.capture;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.tenant.TenantValues;
import jakarta.persistence.ExcludeDefaultListeners;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The entities whose changes go to the log. */
public final class CapturedModels {
    private final Models models;
    private final Set<Model> captured;
    private final Cascades cascades;

    /** @throws IllegalStateException if the listener could not hear of one of them */
    public CapturedModels(Models models, Predicate<Model> isCaptured) {
        this.models = models;
        this.captured = models.all().stream().filter(isCaptured).collect(Collectors.toUnmodifiableSet());
        this.cascades = new Cascades(models, captured);
        List<String> deaf = captured.stream()
                .map(model -> deafness(model.type()))
                .filter(problem -> !problem.isEmpty())
                .sorted()
                .toList();
        if (!deaf.isEmpty()) {
            throw new IllegalStateException(String.join("\n", deaf));
        }
    }

    public Models models() {
        return models;
    }

    public boolean contains(Model model) {
        return captured.contains(model);
    }

    /** Whether the mapping says that removing a record of the first model removes or changes those of the second. */
    public boolean followsRemoval(Model removed, Model affected) {
        return cascades.ofRemoving(removed).contains(affected.root())
                || removed.family().stream()
                        .flatMap(model -> model.attributes().stream())
                        .anyMatch(attribute -> Cascades.removesInJpa(attribute, affected));
    }

    public Cascades cascades() {
        return cascades;
    }

    /** Whether a write to such an entity can change a captured record by itself or by a cascade. */
    public boolean matters(Class<?> type) {
        Model model = models.of(type);
        return model != null
                && (captured.contains(model) || !cascades.ofRemoving(model).isEmpty());
    }

    /** What changes when the provider writes this entity. */
    public ChangeSet changesOf(EntryKind kind, Object entity) {
        ChangeSet found = new ChangeSet();
        Model model = models.of(entity.getClass());
        if (model != null && captured.contains(model)) {
            Key key = model.keyIfAssigned(entity);
            if (key == null) {
                found.addWhole(model);
            } else {
                found.add(kind, key);
            }
        }
        if (model != null && kind == EntryKind.DESTROY) {
            cascades.ofRemoving(model).forEach(found::suspect);
        }
        return found;
    }

    /** The fact that an entity's row is this tenant's, so that no other tenant's viewers need to look at its change. */
    public ChangeSet ownership(Object entity, Object tenant) {
        ChangeSet found = new ChangeSet();
        Model model = models.of(entity.getClass());
        Key key = model != null && captured.contains(model) ? model.keyIfAssigned(entity) : null;
        if (key != null) {
            found.noteTenant(key, TenantValues.tag(tenant));
        }
        return found;
    }

    public Model require(Class<?> type) {
        Model model = models.of(type);
        if (model == null) {
            throw new IllegalArgumentException(
                    type.getName() + " is not an entity of LiveRecord's persistence unit. Name an entity class.");
        }
        if (!captured.contains(model)) {
            throw new IllegalArgumentException("Nothing follows changes to " + type.getName()
                    + ". Annotate it with @LiveRecord, or name it in a policy's dependencies.");
        }
        return model;
    }

    private static String deafness(Class<?> entity) {
        for (Class<?> type = entity; type != null; type = type.getSuperclass()) {
            if (type.isAnnotationPresent(ExcludeDefaultListeners.class)) {
                return "Changes to " + entity.getName()
                        + " would go unnoticed, because LiveRecord hears of them through"
                        + " a default listener. Remove @ExcludeDefaultListeners from " + type.getName() + ".";
            }
        }
        return "";
    }
}
