package io.liverecord.internal.filter;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Says why a key has no reading. It never looks behind an association that the author may not follow, and suggests only
 * what the author may use.
 */
final class KeyDiagnosis {
    private static final int LONGEST_CORRECTED = 80;

    private final Model root;
    private final Rights rights;
    private final Function<Model, Names> names;

    KeyDiagnosis(Model root, Rights rights, Function<Model, Names> names) {
        this.root = root;
        this.rights = rights;
        this.names = names;
    }

    /** @param takesPredicate false for the attribute of a sort */
    Refusal refusal(String key, boolean takesPredicate) {
        if (key.length() > KeyReader.LONGEST_KEY) {
            return Refusal.badRequest(
                    Text.excerpt(key) + " is longer than " + KeyReader.LONGEST_KEY + " characters. Use groups.");
        }
        Model model = root;
        int start = 0;
        while (true) {
            Names known = names.apply(model);
            List<String> candidates = known.at(key, start);
            if (candidates.isEmpty()) {
                return unknownAttribute(key, start, model, takesPredicate);
            }
            String name = candidates.get(0);
            int end = start + name.length();
            Field field = known.field(name);
            Association step = known.association(name);
            boolean usable = field != null && rights.mayUse(model, field);
            String joiner = key.startsWith("_or_", end) ? "_or_" : key.startsWith("_and_", end) ? "_and_" : "";
            if (usable && !joiner.isEmpty()) {
                model = root;
                start = end + joiner.length();
            } else if (step != null && rights.mayFollow(model, step)) {
                if (end == key.length() || isPredicate(key.substring(end + 1))) {
                    return Refusal.badRequest(Text.excerpt(key) + " ends at an association. Did you mean "
                            + Text.excerpt(key.substring(0, end) + "_id" + key.substring(end)) + "?");
                }
                model = step.target();
                start = end + 1;
            } else if (usable && step == null) {
                return takesPredicate ? unknownPredicate(key, end) : unknownAttribute(key, start, model, false);
            } else {
                return Refusal.forbidden(
                        Text.excerpt(key) + " uses an attribute that you may not query on " + root.name() + ".");
            }
        }
    }

    private Refusal unknownPredicate(String key, int end) {
        List<String> keys = Predicate.LONGEST_FIRST.stream()
                .map(predicate -> key.substring(0, end) + "_" + predicate.name())
                .toList();
        return Refusal.badRequest(Text.excerpt(key) + " has an unknown predicate." + suggestion(key, keys));
    }

    private Refusal unknownAttribute(String key, int start, Model model, boolean takesPredicate) {
        List<String> valid = new ArrayList<>(usableNames(model, ""));
        if (takesPredicate) {
            for (Association step : names.apply(model).associations()) {
                if (rights.mayFollow(model, step)) {
                    valid.addAll(usableNames(step.target(), step.wireName() + "_"));
                }
            }
        }
        String rest = key.substring(start);
        String ending = Predicate.LONGEST_FIRST.stream()
                .map(predicate -> "_" + predicate.name())
                .filter(suffix -> takesPredicate && rest.endsWith(suffix))
                .findFirst()
                .orElse("");
        String typed = rest.substring(0, rest.length() - ending.length());
        String first = typed.split("_or_|_and_", -1)[0];
        List<String> keys = valid.stream()
                .map(name -> key.substring(0, start) + name + rest.substring(first.length()))
                .toList();
        return Refusal.badRequest(
                Text.excerpt(key) + " names no attribute of " + root.name() + "." + suggestion(key, keys));
    }

    /** Only the start of a long key is compared, so a suggestion for it would be a guess. */
    private static String suggestion(String key, List<String> keys) {
        return key.length() > LONGEST_CORRECTED ? "" : Text.suggestion(key, keys);
    }

    private List<String> usableNames(Model model, String prefix) {
        return names.apply(model).fields().stream()
                .filter(field -> !field.operands().isEmpty() && rights.mayUse(model, field))
                .map(field -> prefix + field.name())
                .toList();
    }

    private static boolean isPredicate(String text) {
        return Predicate.LONGEST_FIRST.stream()
                .anyMatch(predicate -> predicate.name().equals(text));
    }
}
