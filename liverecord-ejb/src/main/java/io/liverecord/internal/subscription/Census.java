package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;

/** A load's count of every row that may match a query, of those that its viewer is shown, and of how they begin. */
public final class Census {
    /** Loads that run together share the list, so that each costs a bit per row. */
    private record Page(List<Ranked> candidates, BitSet members) {}

    private final List<Page> pages = new ArrayList<>();
    private int size;
    private List<Ranked> order = List.of();
    private boolean isWholeOrder;
    private boolean skipped;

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

    public void orderAsCounted() {
        orderAs(pages.stream().flatMap(page -> page.candidates.stream()).toList(), true);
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
}
