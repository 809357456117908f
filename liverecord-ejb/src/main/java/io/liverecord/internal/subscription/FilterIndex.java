package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Equality;
import io.liverecord.internal.filter.Operand;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The groups of one model. Those whose filter asks for a constant are found by it, so a change meets only its own. */
final class FilterIndex {
    private final Set<FilterGroup> unindexed = new LinkedHashSet<>();
    private final Map<Operand, Map<Object, Set<FilterGroup>>> byConstant = new HashMap<>();
    /** The indexed groups that a row must leave when its value changes or it is deleted. */
    private final Map<Key, List<FilterGroup>> byCandidate = new HashMap<>();

    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void add(FilterGroup group) {
        size++;
        Equality equality = group.equality;
        if (equality == null) {
            unindexed.add(group);
            return;
        }
        for (Object constant : equality.constants()) {
            byConstant
                    .computeIfAbsent(equality.operand(), operand -> new HashMap<>())
                    .computeIfAbsent(constant, value -> new HashSet<>(2))
                    .add(group);
        }
    }

    void remove(FilterGroup group) {
        size--;
        Equality equality = group.equality;
        if (equality == null) {
            unindexed.remove(group);
            return;
        }
        byConstant.computeIfPresent(equality.operand(), (operand, groups) -> {
            for (Object constant : equality.constants()) {
                groups.computeIfPresent(constant, (value, set) -> set.remove(group) && set.isEmpty() ? null : set);
            }
            return groups.isEmpty() ? null : groups;
        });
        if (group instanceof QueryGroup queries) {
            queries.candidates().forEach(candidate -> removeCandidate(candidate.key, queries));
        }
    }

    void addCandidate(Key key, QueryGroup group) {
        byCandidate.computeIfAbsent(key, candidate -> new ArrayList<>(1)).add(group);
    }

    void removeCandidate(Key key, QueryGroup group) {
        byCandidate.computeIfPresent(key, (same, groups) -> groups.remove(group) && groups.isEmpty() ? null : groups);
    }

    /** Goes row by row, so that what the holders' turn has brought into the CPU's cache serves the groups too. */
    void route(List<Row> rows, Holders holders, ChangedRows changed, SnapshotView view) {
        List<Set<FilterGroup>> concerned = rows.stream().map(this::indexedFor).toList();
        Map<FilterGroup, List<Row>> inboxes = new LinkedHashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            for (FilterGroup group : concerned.get(i)) {
                inboxes.computeIfAbsent(group, empty -> new ArrayList<>()).add(rows.get(i));
            }
        }
        unindexed.forEach(group -> inboxes.put(group, rows));
        inboxes.forEach((group, inbox) -> view.prepare(group.filter, inbox));
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            holders.update(row, view);
            concerned.get(i).forEach(group -> group.update(row, changed, view));
            unindexed.forEach(group -> group.update(row, changed, view));
        }
    }

    private Set<FilterGroup> indexedFor(Row row) {
        Set<FilterGroup> found = new LinkedHashSet<>(byCandidate.getOrDefault(row.key(), List.of()));
        if (row.exists()) {
            byConstant.forEach(
                    (operand, groups) -> found.addAll(groups.getOrDefault(operand.read(row.entity()), Set.of())));
        }
        return found;
    }
}
