package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Reading;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Selection;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The queries that have one filter and sort. It keeps the key of every candidate, because a count can follow changes
 * only if it knows which rows it has counted.
 */
final class QueryGroup extends Group {
    private static final int LARGE = 10_000;

    final Found.Topic topic;
    /** Whether it began with many candidates. */
    final boolean isLarge;

    final Ranking ranking;
    final Map<Audience, Members> audiences = new LinkedHashMap<>();

    private final Registry registry;
    private final FilterIndex index;
    private final Selection selection;
    private final Map<Key, Candidate> candidates;
    private final BitSet takenSlots = new BitSet();
    private int lowestFreeSlot;

    QueryGroup(Registry registry, FilterIndex index, Found.Topic topic, int size) {
        super(topic.selection().filter());
        this.registry = registry;
        this.index = index;
        this.topic = topic;
        this.isLarge = size >= LARGE;
        this.candidates = new HashMap<>(size + size / 3 + 1);
        this.selection = topic.selection();
        this.ranking = new Ranking(selection, candidates);
    }

    Set<Key> candidateKeys() {
        return candidates.keySet();
    }

    /** Takes in a census, less the rows that changed while it was made: the caller has those looked at again. */
    void merge(Census census, Members members, Changes missed, boolean isNew) {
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
    void update(Row row, boolean mayMatch, ChangedRows changed, Reading reading) {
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
        for (Members members : audiences.values()) {
            members.set(candidate, selection.stillAdmits(row, members.audience, reading), moved);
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
        index.addCandidate(rank.key(), this);
        return candidate;
    }

    private void remove(Candidate candidate) {
        audiences.values().forEach(members -> members.set(candidate, false, false));
        ranking.remove(candidate);
        candidates.remove(candidate.rank.key());
        index.removeCandidate(candidate.rank.key(), this);
        takenSlots.clear(candidate.slot);
        lowestFreeSlot = Math.min(lowestFreeSlot, candidate.slot);
    }
}
