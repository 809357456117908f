package io.liverecord.internal.reading;

import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** An entity before its policy, with the verdicts so far. */
final class JudgedEntity {
    final Object entity;
    /** The model of the entity's own class. */
    final Model model;

    final PrefetchGroup prefetchGroup;

    // Most records are judged for one audience, or for the same one many times running.
    private @Nullable Audience latest;
    private AttributeSet latestVerdict = AttributeSet.NONE;
    private @Nullable IdentityHashMap<Audience, AttributeSet> earlier;

    JudgedEntity(Object entity, Model model, PrefetchGroup prefetchGroup) {
        this.entity = entity;
        this.model = model;
        this.prefetchGroup = prefetchGroup;
    }

    @Nullable
    AttributeSet verdictFor(Audience audience) {
        if (audience == latest) {
            return latestVerdict;
        }
        return earlier == null ? null : earlier.get(audience);
    }

    void remember(Audience audience, AttributeSet verdict) {
        if (latest != null) {
            if (earlier == null) {
                earlier = new IdentityHashMap<>();
            }
            earlier.put(latest, latestVerdict);
        }
        latest = audience;
        latestVerdict = verdict;
    }
}
