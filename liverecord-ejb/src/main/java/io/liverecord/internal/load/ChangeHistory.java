package io.liverecord.internal.load;

import io.liverecord.internal.model.Model;
import io.liverecord.internal.subscription.ChangedRecords;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A moment between rounds, linked to all later ones. Only loads keep old moments, so the rest is garbage by itself. */
final class ChangeHistory {
    /** How many changes there have been up to here. */
    final long volume;

    private final ChangedRecords changes;
    private @Nullable ChangeHistory next;

    ChangeHistory() {
        this(new ChangedRecords(), 0);
    }

    private ChangeHistory(ChangedRecords changes, long volume) {
        this.changes = changes;
        this.volume = volume;
    }

    ChangeHistory then(ChangedRecords round) {
        next = new ChangeHistory(round, volume + Math.max(1, round.size()));
        return next;
    }

    ChangedRecords changesSince(Set<Model> roots) {
        ChangedRecords missed = new ChangedRecords();
        for (ChangeHistory later = next; later != null; later = later.next) {
            missed.addAll(later.changes, roots);
        }
        return missed;
    }
}
