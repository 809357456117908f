package io.liverecord.internal.rights;

import io.liverecord.internal.filter.IdLookup;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.SnapshotScopes;
import io.liverecord.internal.subscription.ChangedRecords;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lookups in the scopes of this node's viewers, with their answers, indexed so that a change finds only its own. */
final class LookupIndex {
    static final class Entry {
        final IdLookup lookup;
        final Set<ScopeOwner> owners = new HashSet<>(2);
        IdLookup.Answer answer;

        private Entry(IdLookup lookup, IdLookup.Answer answer) {
            this.lookup = lookup;
            this.answer = answer;
        }
    }

    private final Map<IdLookup, Entry> entries = new HashMap<>();
    private final Map<Key, Set<Entry>> byEvidence = new HashMap<>();
    private final Map<IdLookup.Selector, Map<Object, Set<Entry>>> byValue = new HashMap<>();

    IdLookup.@Nullable Answer answerOf(IdLookup lookup) {
        Entry entry = entries.get(lookup);
        return entry == null ? null : entry.answer;
    }

    /** @param answer as of this round. It is needed only for a lookup that is not here yet */
    void add(IdLookup lookup, IdLookup.Answer answer, ScopeOwner owner) {
        Entry entry = entries.get(lookup);
        if (entry == null) {
            entry = new Entry(lookup, answer);
            entries.put(lookup, entry);
            list(entry, answer.evidence(), byEvidence);
            list(entry, lookup.values().keySet(), byValue.computeIfAbsent(lookup.selector(), first -> new HashMap<>()));
        }
        entry.owners.add(owner);
    }

    void remove(IdLookup lookup, ScopeOwner owner) {
        Entry entry = entries.get(lookup);
        if (entry == null || !entry.owners.remove(owner) || !entry.owners.isEmpty()) {
            return;
        }
        entries.remove(lookup);
        unlist(entry, entry.answer.evidence(), byEvidence);
        byValue.computeIfPresent(lookup.selector(), (selector, index) -> {
            unlist(entry, lookup.values().keySet(), index);
            return index.isEmpty() ? null : index;
        });
    }

    /** For an answer with the same ids, which other rows may now be the reason for. */
    void renew(Entry entry, IdLookup.Answer answer) {
        if (!entry.owners.isEmpty() && !answer.equals(entry.answer)) {
            unlist(entry, entry.answer.evidence(), byEvidence);
            entry.answer = answer;
            list(entry, answer.evidence(), byEvidence);
        }
    }

    /** The lookups that may have lost or gained an id. It costs one statement per selector and changed model. */
    Set<Entry> affectedBy(ChangedRecords changes, SnapshotScopes scopes) {
        Set<Entry> affected = new LinkedHashSet<>();
        byValue.forEach((selector, index) -> {
            for (List<Association> row : selector.rows()) {
                Model model = selector.modelAt(row);
                if (!changes.touches(model)) {
                    continue;
                }
                List<Key> changed = List.copyOf(changes.of(model).keySet());
                changed.forEach(key -> affected.addAll(byEvidence.getOrDefault(key, Set.of())));
                Set<Object> values = changes.rewritten().contains(model.root())
                        ? null
                        : scopes.valuesThrough(selector, row, changed);
                for (Object value : values == null ? index.keySet() : values) {
                    affected.addAll(index.getOrDefault(value, Set.of()));
                }
            }
        });
        return affected;
    }

    private static <K> void list(Entry entry, Set<K> keys, Map<K, Set<Entry>> index) {
        keys.forEach(
                key -> index.computeIfAbsent(key, first -> new HashSet<>(2)).add(entry));
    }

    private static <K> void unlist(Entry entry, Set<K> keys, Map<K, Set<Entry>> index) {
        keys.forEach(
                key -> index.computeIfPresent(key, (same, set) -> set.remove(entry) && set.isEmpty() ? null : set));
    }
}
