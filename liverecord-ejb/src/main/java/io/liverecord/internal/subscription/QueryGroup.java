package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.reading.SnapshotView;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The queries that have one filter and sort. It keeps the key of every candidate, because a count can follow changes
 * only if it knows which rows it has counted.
 */
final class QueryGroup extends FilterGroup {
    final LoadResult.Topic topic;
    /** Whether it began with many candidates. */
    final boolean isLarge;

    final SortedCandidates ranking;
    final Map<Audience, VisibleRows> audiences = new LinkedHashMap<>();

    private final Registry registry;
    private final Selection selection;
    private final KeyMap<Candidate> candidates = new KeyMap<>();
    private final BitSet takenSlots = new BitSet();
    private int lowestFreeSlot;

    QueryGroup(Registry registry, LoadResult.Topic topic, int size) {
        super(topic.selection().filter());
        this.registry = registry;
        this.topic = topic;
        this.isLarge = size >= registry.large();
        this.selection = topic.selection();
        this.ranking = new SortedCandidates(selection, candidates);
    }

    /** A large group from one load's findings. It touches nothing of the registry's, so a loader can make it. */
    static QueryGroup draft(Registry registry, LoadResult found, Audience audience) {
        QueryGroup group =
                new QueryGroup(registry, found.topic(), found.census().size());
        group.merge(found.census(), group.audiences.computeIfAbsent(audience, VisibleRows::new), new ChangedRecords(), true);
        group.relate(found.related());
        return group;
    }

    boolean hasCandidate(Key key) {
        return candidates.get(key) != null;
    }

    void forEachCandidate(Consumer<Key> action) {
        candidates.forEach((key, candidate) -> action.accept(key));
    }

    /** Drops rows that changed while a draft was made: the caller has those looked at again. */
    void forget(List<Key> changed) {
        changed.stream().map(candidates::get).filter(Objects::nonNull).forEach(this::remove);
        finishUpdate();
    }

    /** Takes in a census, less the rows that changed while it was made: the caller has those looked at again. */
    void merge(CandidateScan census, VisibleRows members, ChangedRecords missed, boolean isNew) {
        int before = candidates.size();
        census.forEach((rank, isMember) -> {
            if (!missed.contains(rank.key())) {
                Candidate known = candidates.get(rank.key());
                members.set(known == null ? add(rank) : known, isMember, false);
            }
        });
        if (isNew) {
            ranking.adopt(census.order(), census.isWholeOrder());
        } else if (candidates.size() > before) {
            // Rows that were written past the log.
            ranking.forget();
        }
        members.announce(registry);
    }

    @Override
    void update(Row row, boolean mayMatch, ChangedRows changed, SnapshotView view) {
        Candidate candidate = candidates.get(row.key());
        if (!mayMatch) {
            if (candidate != null) {
                remove(candidate);
            }
            return;
        }
        Ranked rank = selection.sort().rank(row.key(), row.entity());
        boolean moved = candidate == null || !candidate.rank.sameValues(rank);
        if (candidate == null) {
            candidate = add(rank);
        }
        if (moved) {
            candidate.rank = rank;
            ranking.move(candidate);
        }
        for (VisibleRows members : audiences.values()) {
            members.set(candidate, selection.stillAdmits(row, members.audience, view), moved);
        }
    }

    @Override
    void finishUpdate() {
        ranking.settle();
        audiences.values().forEach(members -> members.announce(registry));
    }

    private Candidate add(Ranked rank) {
        int slot = takenSlots.nextClearBit(lowestFreeSlot);
        takenSlots.set(slot);
        lowestFreeSlot = slot + 1;
        Candidate candidate = new Candidate(slot, rank);
        candidates.put(rank.key(), candidate);
        if (!isLarge) {
            registry.indexFor(filter).addCandidate(rank.key(), this);
        }
        return candidate;
    }

    private void remove(Candidate candidate) {
        audiences.values().forEach(members -> members.set(candidate, false, false));
        ranking.remove(candidate);
        candidates.remove(candidate.rank.key(), candidate);
        registry.indexFor(filter).removeCandidate(candidate.rank.key(), this);
        takenSlots.clear(candidate.slot);
        lowestFreeSlot = Math.min(lowestFreeSlot, candidate.slot);
    }
}
