package io.liverecord.internal.filter;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.filter.KeyReader.Reading;
import io.liverecord.internal.filter.Sort.Term;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns {@code "price desc"}, or a list of such, into a sort. */
final class SortBuilder {
    private final Model model;
    private final AttributeSet filterOnly;
    private final KeyReader keys;
    private final KeyDiagnosis diagnosis;
    private final Map<Operand, Term> terms = new LinkedHashMap<>();
    private final Set<Attribute> attributes = new LinkedHashSet<>();
    private @Nullable List<Term> tieBreak;

    SortBuilder(Model model, Policies policies, Rights rights, Function<Model, Names> names) {
        this.model = model;
        filterOnly = policies.filterOnly(model);
        keys = new KeyReader(model, rights, names);
        diagnosis = new KeyDiagnosis(model, rights, names);
    }

    Sort build(Object given) {
        for (Object item : given instanceof List<?> list ? list : Collections.singletonList(given)) {
            if (!(item instanceof String text)) {
                throw Refusal.badRequest("\"sort\" must be text such as \"id desc\", or a list of such.");
            }
            for (String term : text.split(",", -1)) {
                add(term.strip());
            }
        }
        return new Sort(
                model,
                List.copyOf(terms.values()),
                tieBreak == null ? Sort.idTerms(model, false) : tieBreak,
                List.copyOf(attributes),
                attributes.stream()
                        .filter(attribute -> !filterOnly.contains(attribute))
                        .toList());
    }

    private void add(String term) {
        String[] words = term.split("\\s+", 2);
        Field field = field(words[0]);
        String direction = words.length == 1 ? "asc" : words[1].toLowerCase(Locale.ROOT);
        if (!direction.equals("asc") && !direction.equals("desc")) {
            throw Refusal.badRequest("The sort " + Text.excerpt(term) + " has an unknown direction."
                    + Text.suggestion(term, List.of(words[0] + " asc", words[0] + " desc")));
        }
        boolean descending = direction.equals("desc");
        if (!field.attribute().top().equals(model.id())) {
            attributes.add(field.attribute());
        }
        // Nothing ties after the id.
        if (tieBreak == null && field.attribute().equals(model.id())) {
            tieBreak = Sort.idTerms(model, descending);
        } else if (tieBreak == null) {
            field.operands().forEach(operand -> terms.putIfAbsent(operand, new Term(operand, descending)));
        }
    }

    private Field field(String name) {
        Reading reading = keys.read(name, Predicate.BARE);
        if (reading == null) {
            throw diagnosis.refusal(name, false);
        }
        KeyReader.Target target = reading.targets().get(0);
        List<Operand> operands = target.field().operands();
        if (reading.targets().size() > 1 || !target.path().isEmpty()) {
            throw Refusal.badRequest("Cannot sort by " + Text.excerpt(name) + ": each term of a sort is one of "
                    + model.name() + "'s own attributes.");
        } else if (operands.isEmpty() || !operands.get(0).isComparable()) {
            throw Refusal.badRequest("Cannot sort by " + Text.excerpt(name) + ": its values have no order.");
        }
        return target.field();
    }
}
