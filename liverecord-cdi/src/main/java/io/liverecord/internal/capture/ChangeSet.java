package io.liverecord.internal.capture;

import io.liverecord.RecordsChanged;
import io.liverecord.RecordsChanged.Change;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a transaction did, with one change per record. */
public final class ChangeSet {
    private record Target(Model root, @Nullable String key) {}

    private record Outcome(
            EntryKind kind, Model model, @Nullable Key key) {}

    private final Map<Target, Outcome> outcomes = new LinkedHashMap<>();

    /** Records that came and went. Providers may report their removal twice. */
    private final Set<Target> fleeting = new HashSet<>();

    /** The roots of which a statement changed records that it did not name. */
    private final Set<Model> suspects = new LinkedHashSet<>();

    /** The roots of which a statement named records by text, which the database may have matched in another case. */
    private final Set<Model> namedByText = new LinkedHashSet<>();

    /** Records that a write for another one changed. They count as updated, unless more is known of them by the end. */
    private final Set<Key> touched = new LinkedHashSet<>();

    /** The tag of each record's tenant, where that is known. Empty where it is in doubt. */
    private final Map<Target, Optional<String>> tenants = new HashMap<>();

    public ChangeSet() {}

    public boolean isEmpty() {
        return !hasChanges() && tenants.isEmpty();
    }

    boolean hasChanges() {
        return !outcomes.isEmpty() || !suspects.isEmpty() || !touched.isEmpty();
    }

    /** Has the whole model reported, unless the application or the trigger reports its records. */
    public void suspect(Model model) {
        suspects.add(model.root());
    }

    void noteNamedByText(Model model) {
        namedByText.add(model.root());
    }

    /** Suspects the models whose records may be stored under other spellings than those that were noted. */
    void settleSpellings(BooleanSupplier databaseIgnoresCase) {
        if (!namedByText.isEmpty() && databaseIgnoresCase.getAsBoolean()) {
            suspects.addAll(namedByText);
        }
        namedByText.clear();
    }

    void touch(Key key) {
        touched.add(key);
    }

    /** @param tag null if the record may have gone from one tenant to another */
    public void noteTenant(Key key, @Nullable String tag) {
        noteTenant(new Target(key.model().root(), key.text()), Optional.ofNullable(tag));
    }

    /** Turns what was touched and suspected into changes. */
    void settle(Predicate<Model> isReportedOtherwise) {
        touched.forEach(key -> add(EntryKind.UPDATE, key));
        touched.clear();
        suspects.stream().filter(isReportedOtherwise.negate()).forEach(this::addWhole);
        suspects.clear();
    }

    public void add(EntryKind kind, Key key) {
        String text = key.text();
        if (Note.fits(text)) {
            merge(new Target(key.model().root(), text), new Outcome(kind, key.model(), key));
        } else {
            // A key that the log cannot hold must not fail the application's write.
            addWhole(key.model());
        }
    }

    public void addWhole(Model model) {
        outcomes.put(new Target(model.root(), null), new Outcome(EntryKind.MODEL, model.root(), null));
    }

    public void addAll(ChangeSet later) {
        later.outcomes.forEach(this::merge);
        suspects.addAll(later.suspects);
        touched.addAll(later.touched);
        namedByText.addAll(later.namedByText);
        later.tenants.forEach(this::noteTenant);
    }

    List<Note> notes() {
        List<Note> notes = new ArrayList<>(outcomes.size());
        outcomes.forEach((target, outcome) -> notes.add(new Note(
                outcome.kind(),
                target.root().entityName(),
                target.key(),
                null,
                tenants.getOrDefault(target, Optional.empty()).orElse(null))));
        return notes;
    }

    public RecordsChanged event() {
        List<Change> changes = new ArrayList<>(outcomes.size());
        for (Outcome outcome : outcomes.values()) {
            changes.add(change(outcome));
        }
        return new RecordsChanged(changes);
    }

    private void noteTenant(Target target, Optional<String> tag) {
        tenants.merge(target, tag, (earlier, later) -> earlier.equals(later) ? later : Optional.empty());
    }

    private void merge(Target target, Outcome later) {
        Outcome earlier = outcomes.get(target);
        if (earlier == null) {
            if (later.kind() != EntryKind.DESTROY || !fleeting.contains(target)) {
                outcomes.put(target, later);
            }
        } else if (earlier.kind() == EntryKind.CREATE && later.kind() == EntryKind.DESTROY) {
            outcomes.remove(target);
            fleeting.add(target);
        } else if (later.kind() == EntryKind.DESTROY) {
            outcomes.put(target, later);
        } else if (earlier.kind() == EntryKind.DESTROY && later.kind() == EntryKind.CREATE) {
            outcomes.put(target, new Outcome(EntryKind.UPDATE, later.model(), later.key()));
        }
    }

    private static Change change(Outcome outcome) {
        RecordsChanged.Kind kind =
                switch (outcome.kind()) {
                    case CREATE -> RecordsChanged.Kind.CREATE;
                    case DESTROY -> RecordsChanged.Kind.DESTROY;
                    default -> RecordsChanged.Kind.UPDATE;
                };
        Key key = outcome.key();
        return new Change(kind, outcome.model().type(), key == null ? null : key.id());
    }
}
