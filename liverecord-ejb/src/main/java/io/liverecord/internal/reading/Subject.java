package io.liverecord.internal.reading;

import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** An entity before its policy, with the verdicts so far. */
final class Subject {
    final Object entity;
    /** The model of the entity's own class. */
    final Model model;

    final Shelf shelf;

    // Most records are judged for one audience, or for the same one many times running.
    private @Nullable Audience latest;
    private AttributeSet latestVerdict = AttributeSet.NONE;
    private @Nullable IdentityHashMap<Audience, AttributeSet> earlier;

    Subject(Object entity, Model model, Shelf shelf) {
        this.entity = entity;
        this.model = model;
        this.shelf = shelf;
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
