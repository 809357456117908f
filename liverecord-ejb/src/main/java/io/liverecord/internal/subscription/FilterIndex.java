package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Equality;
import io.liverecord.internal.filter.Operand;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Reading;
import io.liverecord.internal.reading.Row;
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
    private final Set<Group> unindexed = new LinkedHashSet<>();
    private final Map<Operand, Map<Object, Set<Group>>> byConstant = new HashMap<>();
    /** The indexed groups that a row must leave when its value changes or it is deleted. */
    private final Map<Key, List<Group>> byCandidate = new HashMap<>();

    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void add(Group group) {
        size++;
        Equality equality = group.filter.equality();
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

    void remove(Group group) {
        size--;
        Equality equality = group.filter.equality();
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
            queries.candidateKeys().forEach(key -> removeCandidate(key, group));
        }
    }

    void addCandidate(Key key, Group group) {
        if (group.filter.equality() != null) {
            byCandidate.computeIfAbsent(key, candidate -> new ArrayList<>(1)).add(group);
        }
    }

    void removeCandidate(Key key, Group group) {
        byCandidate.computeIfPresent(key, (same, groups) -> groups.remove(group) && groups.isEmpty() ? null : groups);
    }

    void route(List<Row> rows, ChangedRows changed, Reading reading) {
        Map<Group, List<Row>> inboxes = new LinkedHashMap<>();
        for (Row row : rows) {
            byCandidate.getOrDefault(row.key(), List.of()).forEach(group -> post(row, group, inboxes));
            if (row.exists()) {
                byConstant.forEach((operand, groups) -> groups.getOrDefault(operand.read(row.entity()), Set.of())
                        .forEach(group -> post(row, group, inboxes)));
            }
        }
        inboxes.forEach((group, inbox) -> group.update(inbox, changed, reading));
        unindexed.forEach(group -> group.update(rows, changed, reading));
    }

    private static void post(Row row, Group group, Map<Group, List<Row>> inboxes) {
        List<Row> inbox = inboxes.computeIfAbsent(group, empty -> new ArrayList<>());
        if (inbox.isEmpty() || inbox.get(inbox.size() - 1) != row) {
            inbox.add(row);
        }
    }
}
