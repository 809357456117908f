package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.sync.Window;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which of a group's candidates one audience may see, at two bits each, and the queries that look at them. */
final class VisibleRows {
    /** What a query shows. Equal queries get the same list, which nobody may change. */
    record Page(List<Key> keys, int count, boolean countIsExact) {}

    /**
     * How far a walk along the sorted rows came. With no page and nothing unjudged, it ran out of rows.
     *
     * @param unjudged the next rows, which need a verdict before the walk can go on
     * @param depth how many rows it passed, hidden ones included
     */
    record Walk(@Nullable Page page, List<Candidate> unjudged, int depth) {}

    final Audience audience;
    final Set<QuerySubscription> queries = new LinkedHashSet<>();
    /** Whether the audience sees every row that the database finds. */
    final boolean scopeDecides;

    private final BitSet judged = new BitSet();
    private final BitSet visible = new BitSet();
    private final Map<RowDemand, Walk> finishedWalks = new HashMap<>(2);
    private int count;
    private boolean changed;

    VisibleRows(Audience audience, boolean scopeDecides) {
        this.audience = audience;
        this.scopeDecides = scopeDecides;
    }

    /** @param moved whether the candidate's place in the order may have changed */
    void set(Candidate candidate, boolean isVisible, boolean moved) {
        judged.set(candidate.slot);
        if (isVisible != visible.get(candidate.slot)) {
            visible.set(candidate.slot, isVisible);
            count += isVisible ? 1 : -1;
            changed = true;
        } else if (isVisible && moved) {
            changed = true;
        }
    }

    void remove(Candidate candidate) {
        set(candidate, false, false);
        judged.clear(candidate.slot);
    }

    void noteNewOrder() {
        changed = true;
    }

    /** Has the queries look again if anything changed for them. */
    void announce(Consumer<QuerySubscription> touch) {
        if (changed) {
            changed = false;
            finishedWalks.clear();
            queries.forEach(touch);
        }
    }

    void remove(QuerySubscription query) {
        queries.remove(query);
        finishedWalks.remove(query.demand);
    }

    Walk walk(RowDemand demand, SortedCandidates sorted) {
        Walk walk = finishedWalks.get(demand);
        if (walk == null) {
            walk = walkAnew(demand, sorted);
            if (walk.page != null) {
                finishedWalks.put(demand, walk);
            }
        }
        return walk;
    }

    Walk walkAnew(RowDemand demand, SortedCandidates sorted) {
        Window window = demand.window();
        int wanted =
                !demand.countsAll() ? demand.rows() : count <= window.offset() ? 0 : Math.min(demand.rows(), count);
        List<Candidate> rows = sorted.rows();
        List<Key> keys = new ArrayList<>();
        int passed = 0;
        int depth = 0;
        for (; passed < wanted && depth < rows.size(); depth++) {
            Candidate candidate = rows.get(depth);
            if (!judged.get(candidate.slot)) {
                // At least as many as were hidden so far, so that a long run of hidden rows takes few steps.
                return new Walk(null, unjudged(rows, depth, Math.max(wanted - passed, depth - passed)), depth);
            } else if (visible.get(candidate.slot)) {
                if (passed >= window.offset() && passed < window.end()) {
                    keys.add(candidate.key);
                }
                passed++;
            }
        }
        if (passed < wanted && !sorted.isWhole()) {
            return new Walk(null, List.of(), depth);
        }
        int total = demand.countsAll() ? count : passed;
        boolean isTotal = demand.countsAll() || passed < wanted;
        int limit = demand.countLimit();
        return new Walk(new Page(keys, Math.min(total, limit), isTotal && total <= limit), List.of(), depth);
    }

    private List<Candidate> unjudged(List<Candidate> rows, int from, int most) {
        return rows.subList(from, rows.size()).stream()
                .filter(candidate -> !judged.get(candidate.slot))
                .limit(most)
                .toList();
    }
}
