package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.sync.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A group's first candidates in order, as many as its windows reach. It is kept in memory where Java can compare, and
 * asked of the database where it cannot or when it runs short.
 */
final class SortedCandidates {
    private final Selection selection;
    private final KeyMap<Candidate> candidates;
    private final List<Candidate> unplaced = new ArrayList<>();
    private List<Candidate> first = new ArrayList<>();
    private boolean hasGaps;
    private boolean isWhole;
    private int deepestRead;

    SortedCandidates(Selection selection, KeyMap<Candidate> candidates) {
        this.selection = selection;
        this.candidates = candidates;
    }

    /** Takes an order that the database gave, less the rows that are no candidates. */
    void adopt(List<Ranked> order, boolean whole) {
        forget();
        isWhole = whole;
        for (Ranked ranked : order) {
            Candidate candidate = candidates.get(ranked.key());
            if (candidate != null && !candidate.placed) {
                candidate.placed = true;
                first.add(candidate);
            }
        }
    }

    void forget() {
        first.forEach(candidate -> candidate.placed = false);
        first = new ArrayList<>();
        isWhole = false;
    }

    void remove(Candidate candidate) {
        hasGaps |= candidate.placed;
        candidate.placed = false;
    }

    void move(Candidate candidate) {
        remove(candidate);
        unplaced.add(candidate);
    }

    /** Carries out the removals and moves. */
    void settle() {
        if (hasGaps) {
            first.removeIf(candidate -> !candidate.placed);
            hasGaps = false;
        }
        unplaced.forEach(this::place);
        unplaced.clear();
        int enough = new Window(0, deepestRead).depth();
        if (deepestRead > 0 && first.size() > 2L * enough) {
            List<Candidate> surplus = first.subList(enough, first.size());
            surplus.forEach(candidate -> candidate.placed = false);
            surplus.clear();
            isWhole = false;
        }
    }

    /** @param count how many candidates are members */
    List<Key> window(Window window, Predicate<Candidate> isMember, int count, Rows rows) {
        int end = Math.min(window.end(), count);
        if (end <= window.offset()) {
            return List.of();
        }
        for (long depth = Math.max(window.depth(), new Window(0, deepestRead).depth()); ; depth *= 4) {
            List<Key> keys = new ArrayList<>();
            int passed = 0;
            int read = 0;
            for (; read < first.size() && passed < end; read++) {
                if (isMember.test(first.get(read)) && passed++ >= window.offset()) {
                    keys.add(first.get(read).rank.key());
                }
            }
            deepestRead = Math.max(deepestRead, read);
            if (passed == end || isWhole) {
                return keys;
            }
            int limit = (int) Math.min(depth, Window.NO_LIMIT);
            List<Ranked> order = rows.ordered(selection.filter(), selection.sort(), limit);
            adopt(order, order.size() < limit);
        }
    }

    private void place(Candidate candidate) {
        int low = 0;
        for (int high = first.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            int order = selection.sort().compare(first.get(middle).rank, candidate.rank);
            if (order == Sort.UNDECIDED) {
                forget();
                return;
            }
            if (order < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        // Past the end lie candidates whose order is not known.
        if (low < first.size() || isWhole) {
            first.add(low, candidate);
            candidate.placed = true;
        }
    }
}
