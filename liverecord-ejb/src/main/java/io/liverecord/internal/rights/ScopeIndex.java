package io.liverecord.internal.rights;

import io.liverecord.internal.filter.Equality;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Operand;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.subscription.AffectedRecords;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the viewers whose scopes may include a project's records, without looking at every viewer of the node. */
final class ScopeIndex {
    /** The scopes that list the values of a foreign key, by that column and each value. */
    private final Map<Operand, Map<Object, Set<ScopeOwner>>> byForeignKey = new HashMap<>();

    private final Set<ScopeOwner> unindexed = new LinkedHashSet<>();

    void add(ScopeOwner owner, Filter scope) {
        Equality equality = foreignKeyOf(scope);
        if (equality == null) {
            unindexed.add(owner);
            return;
        }
        Map<Object, Set<ScopeOwner>> index = byForeignKey.computeIfAbsent(equality.operand(), first -> new HashMap<>());
        equality.constants()
                .forEach(id ->
                        index.computeIfAbsent(id, first -> new HashSet<>(2)).add(owner));
    }

    void remove(ScopeOwner owner, Filter scope) {
        Equality equality = foreignKeyOf(scope);
        if (equality == null) {
            unindexed.remove(owner);
            return;
        }
        byForeignKey.computeIfPresent(equality.operand(), (operand, index) -> {
            equality.constants()
                    .forEach(id ->
                            index.computeIfPresent(id, (same, set) -> set.remove(owner) && set.isEmpty() ? null : set));
            return index.isEmpty() ? null : index;
        });
    }

    /** At least the audiences whose scopes can include any of these records. */
    Set<Audience> candidatesFor(AffectedRecords records) {
        List<Set<ScopeOwner>> found = new ArrayList<>(List.of(unindexed));
        byForeignKey.forEach((operand, index) -> {
            Association step = Objects.requireNonNull(operand.toOne()).association();
            Set<Key> parents = records.parents().get(Collections.singletonList(step));
            if (parents == null) {
                found.addAll(index.values());
            } else {
                parents.forEach(parent -> found.add(index.getOrDefault(operand.readFrom(parent), Set.of())));
            }
        });
        return found.stream()
                .flatMap(Set::stream)
                .filter(owner -> owner.model().root() == records.model().root())
                .map(ScopeOwner::audience)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static @Nullable Equality foreignKeyOf(Filter scope) {
        Equality equality = scope.equality();
        return equality == null || equality.operand().toOne() == null ? null : equality;
    }
}
