package io.liverecord.internal.filter;

import io.liverecord.Viewer;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the author of one filter or sort may name. It asks each policy once. */
final class Rights {
    private final Policies policies;
    private final @Nullable Viewer viewer;
    private final Map<Model, AttributeSet> queryable = new HashMap<>();

    /** @param viewer null for the application itself, which may name anything */
    Rights(Policies policies, @Nullable Viewer viewer) {
        this.policies = policies;
        this.viewer = viewer;
    }

    boolean isTrusted() {
        return viewer == null;
    }

    boolean mayQuery(Model model) {
        return viewer == null || !queryable(model, viewer).isEmpty();
    }

    boolean mayUse(Model model, Field field) {
        if (viewer == null) {
            return true;
        }
        return !isSecret(field.attribute())
                && (field.attribute().top().equals(model.id())
                        ? mayQuery(model)
                        : queryable(model, viewer).contains(field.attribute()));
    }

    boolean mayFollow(Model model, Association step) {
        if (viewer == null) {
            return true;
        }
        return !isSecret(step.attribute())
                && step.target().isLive()
                && mayQuery(step.target())
                && (queryable(model, viewer).contains(step.attribute())
                        || (!step.isOwner() && queryable(step.target(), viewer).contains(step.owningAttribute())));
    }

    /** Naming an embeddable must not let a filter work out a part that the application keeps out of JSON. */
    private static boolean isSecret(Attribute attribute) {
        Attribute parent = attribute.parent();
        return parent != null && (attribute.isTransient() || isSecret(parent));
    }

    private AttributeSet queryable(Model model, Viewer asking) {
        return queryable.computeIfAbsent(model, unused -> policies.queryable(model, asking));
    }
}
