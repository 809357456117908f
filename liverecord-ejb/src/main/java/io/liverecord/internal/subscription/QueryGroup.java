package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.reading.SnapshotView;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The queries that have one filter and sort. It knows the first rows that may match, as far as its windows reach and a
 * little further. A group that counts exactly also keeps the key of every other such row, because a count can follow
 * changes only if it knows which rows it has counted.
 */
final class QueryGroup extends FilterGroup {
    /** What queries must have in common to share a group. */
    record Id(Selection selection, boolean countsAll) {}

    final Id id;
    final SortedCandidates sorted;
    final Map<Audience, VisibleRows> audiences = new LinkedHashMap<>();
    private final Registry registry;
    private final Selection selection;
    private final Map<Key, Candidate> candidates = new HashMap<>();
    private final BitSet takenSlots = new BitSet();
    /** The rows that changed during the loads that joined in this round. */
    private final Set<Row> missedByLoads = new LinkedHashSet<>();

    private int lowestFreeSlot;
    private int trimAbove;
    private long listingNanos;

    QueryGroup(Registry registry, Id id, boolean isIndexed) {
        super(id.selection.filter(), isIndexed);
        this.registry = registry;
        this.id = id;
        this.selection = id.selection;
        this.sorted = new SortedCandidates(selection.sort());
    }

    Collection<Candidate> candidates() {
        return candidates.values();
    }

    /** How long the database last took to list the first rows. */
    long listingNanos() {
        return listingNanos;
    }

    @Override
    Stream<Session> sessions() {
        return audiences.values().stream()
                .flatMap(rows -> rows.queries.stream())
                .map(query -> query.session);
    }

    /** Takes in what a load found, but for the rows that changed meanwhile. {@link #catchUp} looks at those again. */
    void merge(CandidateScan scan, VisibleRows visibleRows, List<Row> missed) {
        missedByLoads.addAll(missed);
        Set<Key> changed = missedByLoads.stream().map(Row::key).collect(Collectors.toSet());
        List<Ranked> order = scan.order().stream()
                .filter(rank -> !changed.contains(rank.key()))
                .toList();
        // An unknown row among the known ones was written past the log.
        if (order.size() > sorted.rows().size()
                || (scan.isWhole() && !sorted.isWhole())
                || order.stream().anyMatch(rank -> !candidates.containsKey(rank.key()))) {
            replaceOrder(order, scan.isWhole());
        }
        listingNanos = scan.limit() == 0 ? listingNanos : scan.listingNanos();
        scan.forEachVerdict((key, isVisible) -> {
            Candidate candidate = changed.contains(key) ? null : id.countsAll ? candidateFor(key) : candidates.get(key);
            if (candidate != null) {
                candidate.wasJudged |= !visibleRows.scopeDecides;
                visibleRows.set(candidate, isVisible, false);
            }
        });
        scan.related().keySet().stream()
                .filter(key -> !candidates.containsKey(key))
                .forEach(related::unlinkSource);
        registry.noteUnsettled(this);
    }

    void catchUp(ChangedRows changed, SnapshotView view) {
        List<Row> rows = List.copyOf(missedByLoads);
        missedByLoads.clear();
        view.prepare(filter, rows);
        for (Row row : rows) {
            Candidate candidate = candidates.get(row.key());
            if (candidate != null && candidate.place == Candidate.Place.BEYOND) {
                // The load's order left it out, and may reach past it.
                candidate.rank = null;
            }
            update(row, changed, view);
        }
    }

    @Override
    void update(Row row, ChangedRows changed, SnapshotView view) {
        Candidate candidate = candidates.get(row.key());
        if (!view.mayMatch(filter, row)) {
            if (candidate != null) {
                remove(candidate);
                registry.noteUnsettled(this);
            }
            return;
        }
        Ranked rank = selection.sort().rank(row.key(), row.entity());
        if (candidate == null) {
            if (!id.countsAll && sorted.isBeyond(rank)) {
                return;
            }
            candidate = candidateFor(row.key());
        }
        boolean moved = candidate.rank == null || !candidate.rank.sameValues(rank);
        if (moved) {
            candidate.rank = rank;
            sorted.move(candidate);
        }
        judge(candidate, row, audiences.values(), moved, view);
    }

    /** Gives audiences a verdict on a candidate that did not change. The view must have prepared the row. */
    void judge(Row row, Collection<VisibleRows> forWhom, SnapshotView view) {
        Candidate candidate = candidates.get(row.key());
        if (candidate != null) {
            judge(candidate, row, forWhom, false, view);
        }
    }

    /** Takes a longer beginning of the order from the database. */
    void refill(Rows.Listing listing) {
        replaceOrder(listing.rows(), listing.isWhole());
        listingNanos = listing.nanos();
    }

    /** Ends a series of changes, once every moved row has its place. */
    void settle() {
        removeDropped();
        audiences.values().forEach(rows -> rows.announce(registry::touch));
    }

    /** Lets go of the rows that lie far behind every window, so that a group does not grow with the rows that enter. */
    void trim() {
        if (sorted.rows().size() <= trimAbove) {
            return;
        }
        int keep = 0;
        for (VisibleRows rows : audiences.values()) {
            Map<RowDemand, Integer> depths = new HashMap<>(2);
            for (QuerySubscription query : rows.queries) {
                int depth = depths.computeIfAbsent(
                        query.demand, demand -> rows.walkAnew(demand, sorted).depth());
                keep = Math.max(keep, RowDemand.withReserve(depth) + query.extraReserve());
            }
        }
        trimAbove = 2 * keep;
        if (sorted.rows().size() > trimAbove) {
            sorted.truncate(keep);
            removeDropped();
        }
    }

    void noteQueryLeft() {
        trimAbove = 0;
    }

    private void judge(
            Candidate candidate, Row row, Collection<VisibleRows> forWhom, boolean moved, SnapshotView view) {
        boolean mayMatch = view.mayMatch(filter, row);
        relink(row, mayMatch, view);
        candidate.wasJudged = true;
        for (VisibleRows rows : forWhom) {
            rows.set(candidate, mayMatch && selection.stillAdmits(row, rows.audience, view), moved);
        }
        registry.noteUnsettled(this);
    }

    private void replaceOrder(List<Ranked> order, boolean whole) {
        List<Candidate> rows = new ArrayList<>(order.size());
        for (Ranked rank : order) {
            Candidate candidate = candidateFor(rank.key());
            candidate.rank = rank;
            rows.add(candidate);
        }
        sorted.replace(rows, whole);
        audiences.values().forEach(VisibleRows::noteNewOrder);
        registry.noteUnsettled(this);
    }

    private void removeDropped() {
        for (Candidate candidate : sorted.takeDropped()) {
            if (!id.countsAll) {
                remove(candidate);
            }
        }
    }

    private Candidate candidateFor(Key key) {
        return candidates.computeIfAbsent(key, unknown -> {
            int slot = takenSlots.nextClearBit(lowestFreeSlot);
            takenSlots.set(slot);
            lowestFreeSlot = slot + 1;
            if (equality != null) {
                registry.indexFor(filter).addCandidate(key, this);
            }
            return new Candidate(key, slot);
        });
    }

    private void remove(Candidate candidate) {
        if (candidates.remove(candidate.key, candidate)) {
            audiences.values().forEach(rows -> rows.remove(candidate));
            sorted.remove(candidate);
            related.unlinkSource(candidate.key);
            registry.indexFor(filter).removeCandidate(candidate.key, this);
            takenSlots.clear(candidate.slot);
            lowestFreeSlot = Math.min(lowestFreeSlot, candidate.slot);
        }
    }
}
