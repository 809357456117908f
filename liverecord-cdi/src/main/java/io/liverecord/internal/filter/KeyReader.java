package io.liverecord.internal.filter;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Splits a key into attribute paths and a predicate, knowing only the names that its author may use. */
final class KeyReader {
    /** Bounds the search, and with it the depth of the stack. */
    static final int LONGEST_KEY = 1_000;

    private final Model root;
    private final Rights rights;
    private final Function<Model, Names> names;

    /** @param model the one that has the field */
    record Target(List<Association> path, Model model, Field field) {}

    /** @param joiners the distinct words between the targets: "or", "and", or by mistake both */
    record Reading(List<Target> targets, Set<String> joiners, Predicate predicate) {}

    KeyReader(Model root, Rights rights, Function<Model, Names> names) {
        this.root = root;
        this.rights = rights;
        this.names = names;
    }

    /** The reading with the longest predicate, or else the key as a bare attribute. */
    @Nullable
    Reading read(String key) {
        for (Predicate predicate : Predicate.LONGEST_FIRST) {
            int end = key.length() - predicate.name().length() - 1;
            if (end > 0 && key.charAt(end) == '_' && key.endsWith(predicate.name())) {
                Reading reading = read(key.substring(0, end), predicate);
                if (reading != null) {
                    return reading;
                }
            }
        }
        return read(key, Predicate.BARE);
    }

    /** @param attributes a key without its predicate */
    @Nullable
    Reading read(String attributes, Predicate predicate) {
        Search search = new Search(attributes);
        return attributes.length() <= LONGEST_KEY && search.from(0, root, List.of())
                ? new Reading(search.targets, search.joiners, predicate)
                : null;
    }

    /** Tries longer names first, and a value before an association, so that {@code user_id} needs no join. */
    private final class Search {
        private final String text;
        private final List<Target> targets = new ArrayList<>();
        private final Set<String> joiners = new HashSet<>();
        private final Set<Place> tried = new HashSet<>();

        private record Place(int start, Model model) {}

        Search(String text) {
            this.text = text;
        }

        boolean from(int start, Model model, List<Association> path) {
            if (!tried.add(new Place(start, model))) {
                return false;
            }
            Names known = names.apply(model);
            for (String name : known.at(text, start)) {
                int end = start + name.length();
                Field field = known.field(name);
                if (field != null && rights.mayUse(model, field) && restFrom(end)) {
                    targets.add(0, new Target(path, model, field));
                    return true;
                }
                Association step = known.association(name);
                if (step != null && end < text.length() && rights.mayFollow(model, step)) {
                    List<Association> longer = new ArrayList<>(path);
                    longer.add(step);
                    if (from(end + 1, step.target(), List.copyOf(longer))) {
                        return true;
                    }
                }
            }
            return false;
        }

        private boolean restFrom(int end) {
            for (String joiner : List.of("or", "and")) {
                if (text.startsWith("_" + joiner + "_", end) && from(end + joiner.length() + 2, root, List.of())) {
                    joiners.add(joiner);
                    return true;
                }
            }
            return end == text.length();
        }
    }
}
