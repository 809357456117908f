package io.liverecord.internal.sync;

import io.liverecord.internal.model.Key;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The fewest removals and insertions that turn one list of distinct keys into another. A key that moves is in both.
 *
 * @param inserted in the order of their indexes, which are those of the final list
 * @param entered the keys that are only in the new list
 * @param left the keys that are only in the old list
 */
public record Splice(List<Key> removed, List<Run> inserted, List<Key> entered, List<Key> left) {
    public record Run(int index, List<Key> keys) {}

    private static final int ABSENT = -1;

    public static Splice between(List<Key> before, List<Key> after) {
        int shorter = Math.min(before.size(), after.size());
        int head = 0;
        while (head < shorter && before.get(head).equals(after.get(head))) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter
                && before.get(before.size() - 1 - tail).equals(after.get(after.size() - 1 - tail))) {
            tail++;
        }
        return ofMiddles(before.subList(head, before.size() - tail), after.subList(head, after.size() - tail), head);
    }

    public boolean isEmpty() {
        return removed.isEmpty() && inserted.isEmpty();
    }

    /** Operations that make this change one after another. None inserts more than {@link Op#MOST_IDS}. */
    public List<Op> ops(int sid) {
        List<Op> ops = new ArrayList<>(1);
        List<Key> removing = removed;
        List<Run> runs = new ArrayList<>();
        int room = Op.MOST_IDS;
        for (Run run : inserted) {
            for (int from = 0; from < run.keys.size(); ) {
                if (room == 0) {
                    ops.add(new Op.Spliced(sid, removing, runs));
                    removing = List.of();
                    runs = new ArrayList<>();
                    room = Op.MOST_IDS;
                }
                int count = Math.min(room, run.keys.size() - from);
                runs.add(new Run(run.index + from, run.keys.subList(from, from + count)));
                from += count;
                room -= count;
            }
        }
        if (!isEmpty()) {
            ops.add(new Op.Spliced(sid, removing, runs));
        }
        return ops;
    }

    private static Splice ofMiddles(List<Key> before, List<Key> after, int offset) {
        if (before.isEmpty() && !after.isEmpty()) {
            return new Splice(List.of(), List.of(new Run(offset, after)), after, List.of());
        }
        Map<Key, Integer> oldIndexes = new HashMap<>();
        for (int i = 0; i < before.size(); i++) {
            oldIndexes.put(before.get(i), i);
        }
        int[] sources = after.stream()
                .mapToInt(key -> oldIndexes.getOrDefault(key, ABSENT))
                .toArray();
        BitSet unmoved = longestRise(sources);
        BitSet remaining = new BitSet();
        Splice splice = new Splice(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        boolean inRun = false;
        for (int i = 0; i < sources.length; i++) {
            if (sources[i] == ABSENT) {
                splice.entered.add(after.get(i));
            } else {
                remaining.set(sources[i]);
            }
            boolean inserts = sources[i] == ABSENT || !unmoved.get(sources[i]);
            if (inserts && !inRun) {
                splice.inserted.add(new Run(offset + i, new ArrayList<>()));
            }
            if (inserts) {
                splice.inserted.get(splice.inserted.size() - 1).keys().add(after.get(i));
            }
            inRun = inserts;
        }
        for (int i = unmoved.nextClearBit(0); i < before.size(); i = unmoved.nextClearBit(i + 1)) {
            splice.removed.add(before.get(i));
            if (!remaining.get(i)) {
                splice.left.add(before.get(i));
            }
        }
        return splice;
    }

    /** The values of a longest rising subsequence: the old indexes of the most keys that can stay where they are. */
    private static BitSet longestRise(int[] values) {
        int[] ends = new int[values.length];
        int[] previous = new int[values.length];
        int length = 0;
        for (int i = 0; i < values.length; i++) {
            if (values[i] == ABSENT) {
                continue;
            }
            int low = 0;
            for (int high = length; low < high; ) {
                int middle = (low + high) >>> 1;
                if (values[ends[middle]] < values[i]) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            previous[i] = low == 0 ? ABSENT : ends[low - 1];
            ends[low] = i;
            length = Math.max(length, low + 1);
        }
        BitSet rise = new BitSet();
        for (int i = length == 0 ? ABSENT : ends[length - 1]; i != ABSENT; i = previous[i]) {
            rise.set(values[i]);
        }
        return rise;
    }
}
