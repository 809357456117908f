package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A load's count of every row that may match a query, of those that its viewer is shown, and of how they begin. */
public final class CandidateScan {
    /** Loads that run together share the list, so that each costs a bit per row. */
    private record Page(List<Ranked> candidates, BitSet members) {}

    /** Each load of a crowd sorts for itself, while they would share one statement. */
    private static final int MOST_TO_SORT = 100;

    private final List<Page> pages = new ArrayList<>();
    private int size;
    private List<Ranked> order = List.of();
    private boolean isWholeOrder;
    private boolean skipped;

    /** The group that this census would found, if a loader has made it. */
    @Nullable
    QueryGroup draft;

    public void add(List<Ranked> candidates, BitSet members) {
        pages.add(new Page(candidates, members));
        size += candidates.size();
    }

    public int size() {
        return size;
    }

    /** The same viewer has the same query open, so its count is known. */
    public void skip() {
        skipped = true;
    }

    public boolean isSkipped() {
        return skipped;
    }

    /**
     * Finds the first candidates among those that were counted, which came in the order of their ids.
     *
     * @return false if only the database can put them in order, or would do it faster
     */
    public boolean orderBy(Sort sort, int depth) {
        if (skipped || (!sort.isById() && size > MOST_TO_SORT)) {
            return false;
        }
        Stream<Ranked> counted = pages.stream().flatMap(page -> page.candidates.stream());
        List<Ranked> first = sort.isById() ? counted.limit(depth).toList() : sorted(counted.toList(), sort);
        if (first != null) {
            orderAs(first, first.size() == size);
        }
        return first != null;
    }

    /** @param whole whether no candidate follows these */
    public void orderAs(List<Ranked> first, boolean whole) {
        order = first;
        isWholeOrder = whole;
    }

    public List<Ranked> order() {
        return order;
    }

    boolean isWholeOrder() {
        return isWholeOrder;
    }

    void forEach(BiConsumer<Ranked, Boolean> candidateAndMembership) {
        for (Page page : pages) {
            for (int i = 0; i < page.candidates.size(); i++) {
                candidateAndMembership.accept(page.candidates.get(i), page.members.get(i));
            }
        }
    }

    /** Null if two of them cannot be compared, which the platform's sorts have no way to hear. */
    private static @Nullable List<Ranked> sorted(List<Ranked> ranks, Sort sort) {
        List<Ranked> sorted = new ArrayList<>(ranks.size());
        for (Ranked rank : ranks) {
            int place = sorted.size();
            for (; place > 0; place--) {
                int order = sort.compare(sorted.get(place - 1), rank);
                if (order == Sort.UNDECIDED) {
                    return null;
                }
                if (order < 0) {
                    break;
                }
            }
            sorted.add(place, rank);
        }
        return sorted;
    }
}
