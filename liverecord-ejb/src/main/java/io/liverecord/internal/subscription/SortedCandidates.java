package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.subscription.Candidate.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The first rows of a query group, in order and with none missing between them. A changed row joins them only if it
 * sorts before the last one, because the rows after that are not known. So a change needs no old values and no SQL,
 * unless only the database knows the order.
 */
final class SortedCandidates {
    private final Sort sort;
    /** Until {@link #placeMoving}, it also has the rows that have moved or gone. */
    private List<Candidate> rows = new ArrayList<>();

    private List<Candidate> moving = new ArrayList<>();
    private List<Candidate> dropped = new ArrayList<>();
    private boolean hasGaps;
    private boolean isWhole;

    SortedCandidates(Sort sort) {
        this.sort = sort;
    }

    Sort sort() {
        return sort;
    }

    List<Candidate> rows() {
        if (hasGaps) {
            rows.removeIf(candidate -> candidate.place != Place.SORTED);
            hasGaps = false;
        }
        return rows;
    }

    /** Whether no row follows these. */
    boolean isWhole() {
        return isWhole;
    }

    /** Takes an order that the database gave. */
    void replace(List<Candidate> order, boolean whole) {
        rows().forEach(this::drop);
        moving.forEach(this::drop);
        moving.clear();
        order.forEach(candidate -> candidate.place = Place.SORTED);
        rows = new ArrayList<>(order);
        isWhole = whole;
    }

    void remove(Candidate candidate) {
        hasGaps |= candidate.place == Place.SORTED;
        candidate.place = Place.BEYOND;
    }

    /** For a candidate whose rank is new. */
    void move(Candidate candidate) {
        if (candidate.place != Place.MOVING) {
            remove(candidate);
            candidate.place = Place.MOVING;
            moving.add(candidate);
        }
    }

    /** Whether Java can tell that a row sorts after all of these, and so is of no interest. */
    boolean isBeyond(Ranked rank) {
        if (isWhole) {
            return false;
        }
        for (int i = rows.size() - 1; i >= 0; i--) {
            if (rows.get(i).place == Place.SORTED) {
                int order = sort.compare(rankOf(rows.get(i)), rank);
                return order != Sort.UNDECIDED && order < 0;
            }
        }
        return true;
    }

    /** Places the rows that moved. @return those that Java cannot place, for {@link DatabaseOrder} */
    List<Candidate> placeMoving() {
        List<Candidate> waiting = moving;
        moving = new ArrayList<>();
        List<Candidate> undecided = new ArrayList<>(0);
        for (Candidate candidate : waiting) {
            if (candidate.place == Place.MOVING) {
                int index = indexFor(rankOf(candidate));
                if (index == Sort.UNDECIDED) {
                    undecided.add(candidate);
                } else {
                    insert(index, candidate);
                }
            }
        }
        return undecided;
    }

    /** Puts a moved row before the one at this index, or lets it go if that is past the end. */
    void insert(int index, Candidate candidate) {
        if (index < rows().size() || isWhole) {
            rows.add(index, candidate);
            candidate.place = Place.SORTED;
        } else {
            drop(candidate);
        }
    }

    void truncate(int size) {
        List<Candidate> surplus = rows().subList(size, rows.size());
        surplus.forEach(this::drop);
        surplus.clear();
        isWhole = false;
    }

    void drop(Candidate candidate) {
        candidate.place = Place.BEYOND;
        dropped.add(candidate);
    }

    /** The rows that have fallen off the end since the last call. */
    List<Candidate> takeDropped() {
        List<Candidate> taken = dropped;
        dropped = new ArrayList<>(0);
        taken.removeIf(candidate -> candidate.place != Place.BEYOND);
        return taken;
    }

    private int indexFor(Ranked rank) {
        int low = 0;
        for (int high = rows().size(); low < high; ) {
            int middle = (low + high) >>> 1;
            int order = sort.compare(rankOf(rows.get(middle)), rank);
            if (order == Sort.UNDECIDED) {
                return Sort.UNDECIDED;
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static Ranked rankOf(Candidate candidate) {
        return Objects.requireNonNull(candidate.rank);
    }
}
