package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.sync.Window;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The candidates that one audience is shown, at one bit each, and the queries that look at them. */
final class VisibleRows {
    final Audience audience;
    final Set<QuerySubscription> queries = new LinkedHashSet<>();

    private final BitSet slots = new BitSet();
    private final Map<Window, List<Key>> windows = new HashMap<>(2);
    private int count;
    private boolean changed;

    VisibleRows(Audience audience) {
        this.audience = audience;
    }

    int count() {
        return count;
    }

    /** @param moved whether the candidate's place in the order may have changed */
    void set(Candidate candidate, boolean isMember, boolean moved) {
        if (isMember != slots.get(candidate.slot)) {
            slots.set(candidate.slot, isMember);
            count += isMember ? 1 : -1;
            changed = true;
        } else if (isMember && moved) {
            changed = true;
        }
    }

    /** Has the queries look again if anything changed for them. */
    void announce(Registry registry) {
        if (changed) {
            changed = false;
            windows.clear();
            queries.forEach(registry::touch);
        }
    }

    /** Equal windows get the same list, which nobody may change. */
    List<Key> window(Window window, SortedCandidates ranking, Rows rows) {
        return windows.computeIfAbsent(
                window, asked -> ranking.window(asked, candidate -> slots.get(candidate.slot), count, rows));
    }

    void remove(QuerySubscription query) {
        queries.remove(query);
        windows.remove(query.request().window());
    }
}
