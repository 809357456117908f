package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Rows;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Places changed rows where only the database knows the order, as it does for text. It has the database sort them
 * together with some of the rows whose order is known, and narrows down from there. The statements name their rows by
 * key, so they cost the same with or without an index, and groups with the same sort share them.
 */
final class DatabaseOrder {
    private static final int KEYS_PER_STATEMENT = 2_048;
    /** A group with more changed rows than this lists its first rows anew instead. */
    private static final int MOST_MOVING = 500;

    private static final int LEAST_SAMPLES = 2;
    private static final int MOST_SAMPLES = 128;

    /** A changed row belongs at an index from {@code low} to {@code high}, both included. */
    private record Range(int low, int high) {}

    private final Map<Sort, List<Search>> searches = new HashMap<>();

    void add(SortedCandidates sorted, List<Candidate> undecided) {
        if (undecided.size() > MOST_MOVING) {
            giveUp(sorted, undecided);
        } else if (!undecided.isEmpty()) {
            searches.computeIfAbsent(sorted.sort(), sort -> new ArrayList<>()).add(new Search(sorted, undecided));
        }
    }

    void placeAll(Rows rows) {
        searches.forEach((sort, open) -> {
            while (!open.isEmpty()) {
                narrowAll(sort, open, rows);
                open.removeIf(search -> search.isDone);
            }
        });
    }

    private static void narrowAll(Sort sort, List<Search> open, Rows rows) {
        int samples = Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, KEYS_PER_STATEMENT / 2 / open.size()));
        for (int next = 0; next < open.size(); ) {
            int first = next;
            Set<Key> keys = new HashSet<>();
            while (next < open.size() && keys.size() < KEYS_PER_STATEMENT / 2) {
                open.get(next++).chooseSamples(samples, keys);
            }
            Map<Key, Integer> positions = new HashMap<>();
            rows.sorted(sort, keys).forEach(key -> positions.put(key, positions.size()));
            open.subList(first, next).forEach(search -> search.narrow(positions));
        }
    }

    private static void giveUp(SortedCandidates sorted, Collection<Candidate> moving) {
        moving.forEach(sorted::drop);
        sorted.truncate(0);
    }

    /** The search for the places of one group's changed rows. */
    private static final class Search {
        private final SortedCandidates sorted;
        private final Map<Candidate, Range> ranges = new LinkedHashMap<>();
        /** Indexes of known rows. */
        private final SortedSet<Integer> samples = new TreeSet<>();

        boolean isDone;

        Search(SortedCandidates sorted, List<Candidate> moving) {
            this.sorted = sorted;
            moving.forEach(candidate ->
                    ranges.put(candidate, new Range(0, sorted.rows().size())));
        }

        /** Each range's last row is a sample, since most changed rows sort after it and are then done with. */
        void chooseSamples(int budget, Set<Key> keys) {
            samples.clear();
            Set<Range> distinct = new HashSet<>(ranges.values());
            for (Range range : distinct) {
                int size = range.high - range.low;
                int count = Math.min(size, Math.max(LEAST_SAMPLES, budget / distinct.size()));
                for (long i = 1; i <= count; i++) {
                    samples.add(range.low + (int) (i * size / count) - 1);
                }
            }
            samples.forEach(index -> keys.add(keyAt(index)));
            ranges.keySet().forEach(candidate -> keys.add(candidate.key));
        }

        void narrow(Map<Key, Integer> positions) {
            if (!agreesWith(positions)) {
                giveUp(sorted, ranges.keySet());
                isDone = true;
                return;
            }
            ranges.replaceAll((candidate, range) -> narrowed(range, positionOf(candidate.key, positions), positions));
            isDone = ranges.values().stream().allMatch(range -> range.low == range.high);
            if (isDone) {
                // From the last to the first, so that an insertion does not shift the places of the others.
                int end = sorted.rows().size();
                List<Candidate> moving = new ArrayList<>(ranges.keySet());
                moving.sort(Comparator.comparingInt(candidate -> -positionOf(candidate.key, positions)));
                for (Candidate candidate : moving) {
                    int index = Objects.requireNonNull(ranges.get(candidate)).low;
                    if (index == end && !sorted.isWhole()) {
                        sorted.drop(candidate);
                    } else {
                        sorted.insert(index, candidate);
                    }
                }
            }
        }

        /** False if a row was deleted or moved by a write that the log does not have. */
        private boolean agreesWith(Map<Key, Integer> positions) {
            int previous = -1;
            for (int index : samples) {
                int position = positions.getOrDefault(keyAt(index), -1);
                if (position <= previous) {
                    return false;
                }
                previous = position;
            }
            return ranges.keySet().stream().allMatch(candidate -> positions.containsKey(candidate.key));
        }

        private Range narrowed(Range range, int position, Map<Key, Integer> positions) {
            int low = range.low;
            for (int index : samples.subSet(range.low, range.high)) {
                if (positionOf(keyAt(index), positions) > position) {
                    return new Range(low, index);
                }
                low = index + 1;
            }
            return new Range(low, range.high);
        }

        private Key keyAt(int index) {
            return sorted.rows().get(index).key;
        }

        private static int positionOf(Key key, Map<Key, Integer> positions) {
            return Objects.requireNonNull(positions.get(key));
        }
    }
}
