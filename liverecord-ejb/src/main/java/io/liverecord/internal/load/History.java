package io.liverecord.internal.load;

import io.liverecord.internal.model.Model;
import io.liverecord.internal.subscription.Changes;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A moment between rounds, linked to all later ones. Only loads keep old moments, so the rest is garbage by itself. */
final class History {
    /** How many changes there have been up to here. */
    final long volume;

    private final Changes changes;
    private @Nullable History next;

    History() {
        this(new Changes(), 0);
    }

    private History(Changes changes, long volume) {
        this.changes = changes;
        this.volume = volume;
    }

    History then(Changes round) {
        next = new History(round, volume + Math.max(1, round.size()));
        return next;
    }

    Changes changesSince(Set<Model> families) {
        Changes missed = new Changes();
        for (History later = next; later != null; later = later.next) {
            missed.addAll(later.changes, families);
        }
        return missed;
    }
}
