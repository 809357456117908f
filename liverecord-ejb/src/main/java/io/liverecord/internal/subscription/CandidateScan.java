package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Rows;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a load listed for one subscription, and which of them its viewer may see. It was read over many
 * snapshots, and is right for every row that did not change meanwhile.
 */
public final class CandidateScan {
    /** Keys that are judged from the first on. Loads that run together share the list, so each costs a bit per row. */
    public static final class Verdicts {
        private final BitSet visible = new BitSet();
        private List<Key> keys = List.of();
        private int judged;
        private int visibleCount;

        public int judged() {
            return judged;
        }

        public int visibleCount() {
            return visibleCount;
        }

        public List<Key> unjudged() {
            return keys.subList(judged, keys.size());
        }

        /** Notes the verdict on the first unjudged key. */
        public void add(boolean isVisible) {
            visible.set(judged++, isVisible);
            visibleCount += isVisible ? 1 : 0;
        }

        private void forEach(BiConsumer<Key, Boolean> action) {
            for (int i = 0; i < judged; i++) {
                action.accept(keys.get(i), visible.get(i));
            }
        }
    }

    private final Verdicts first = new Verdicts();
    private final Map<Key, Set<Key>> related = new HashMap<>();
    private List<Ranked> order = List.of();
    private int limit;
    private boolean isWhole;
    private long listingNanos;
    private @Nullable Verdicts all;
    private boolean reusesCount;

    /** The first rows, in the order of the sort. */
    public Verdicts first() {
        return first;
    }

    /** Every row that may match, if a count needed more than the first ones. */
    public @Nullable Verdicts all() {
        return all;
    }

    /** How many of the first rows were last asked for; 0 if none were. */
    public int limit() {
        return limit;
    }

    /** Whether no row follows the first ones. */
    public boolean isWhole() {
        return isWhole;
    }

    public int size() {
        return order.size() + (all == null ? 0 : all.keys.size());
    }

    /**
     * Takes in a longer beginning of the order. The known rows keep their places, and the others follow them. That is
     * wrong only for a row that changed between the two snapshots, and the dispatcher places those again.
     */
    public void extend(Rows.Listing listing) {
        if (order.isEmpty()) {
            order = listing.rows();
            first.keys = listing.keys();
        } else {
            Set<Key> known = new HashSet<>(first.keys);
            order = Stream.concat(order.stream(), listing.rows().stream().filter(row -> !known.contains(row.key())))
                    .toList();
            first.keys = order.stream().map(Ranked::key).toList();
        }
        limit = listing.limit();
        isWhole = listing.isWhole();
        listingNanos = listing.nanos();
    }

    public void listAll(List<Key> keys) {
        all = new Verdicts();
        all.keys = keys;
    }

    /** The same viewer has the same query open, so its count is known. */
    public void reuseCount() {
        reusesCount = true;
    }

    public boolean reusesCount() {
        return reusesCount;
    }

    /** For each judged row that may match, the root keys of the rows on the filter's paths. */
    public Map<Key, Set<Key>> related() {
        return related;
    }

    List<Ranked> order() {
        return order;
    }

    long listingNanos() {
        return listingNanos;
    }

    void forEachVerdict(BiConsumer<Key, Boolean> action) {
        if (all != null) {
            all.forEach(action);
        }
        first.forEach(action);
    }
}
