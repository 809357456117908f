package io.liverecord.internal.filter;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.filter.KeyReader.Reading;
import io.liverecord.internal.filter.KeyReader.Target;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns one {@code where}, as maps and lists, into a clause. */
final class ClauseBuilder {
    private final Model model;
    private final Policies policies;
    private final Rights rights;
    private final Budget budget;
    private final KeyReader keys;
    private final KeyDiagnosis diagnosis;
    private final Map<List<Association>, Set<Attribute>> needed = new HashMap<>();

    ClauseBuilder(Model model, Policies policies, Rights rights, Budget budget, Function<Model, Names> names) {
        this.model = model;
        this.policies = policies;
        this.rights = rights;
        this.budget = budget;
        keys = new KeyReader(model, rights, names);
        diagnosis = new KeyDiagnosis(model, rights, names);
    }

    Clause build(Map<?, ?> where) {
        Node node = level(where);
        return new Clause(model, node, rights.isTrusted(), needed);
    }

    private Node level(Map<?, ?> where) {
        budget.group();
        boolean all = true;
        List<Node> members = new ArrayList<>();
        for (Map.Entry<?, ?> entry : where.entrySet()) {
            String key = String.valueOf(entry.getKey());
            switch (key) {
                case "m" -> all = isAnd(entry.getValue());
                case "g" -> groups(entry.getValue()).forEach(group -> members.add(level(group)));
                default -> members.add(condition(key, entry.getValue()));
            }
        }
        return members.isEmpty() ? Node.Group.TRUE : Node.group(all, members);
    }

    private boolean isAnd(@Nullable Object combinator) {
        String word = combinator instanceof String text ? text.strip().toLowerCase(Locale.ROOT) : "";
        if (!word.equals("and") && !word.equals("or")) {
            throw mistake(Refusal.badRequest("\"m\" must be \"and\" or \"or\"."));
        }
        return word.equals("and");
    }

    private List<Map<?, ?>> groups(@Nullable Object given) {
        if (!(given instanceof List<?> list) || !list.stream().allMatch(Map.class::isInstance)) {
            throw mistake(Refusal.badRequest("\"g\" must be a list of objects, such as [{\"id_eq\": 1}]."));
        }
        return list.stream().<Map<?, ?>>map(group -> (Map<?, ?>) group).toList();
    }

    private Node condition(String key, @Nullable Object value) {
        Reading reading = keys.read(key);
        if (reading == null) {
            throw mistake(diagnosis.refusal(key, true));
        } else if (reading.joiners().size() > 1) {
            throw mistake(Refusal.badRequest(
                    Text.excerpt(key) + " mixes _or_ and _and_, which is ambiguous. Use \"m\" and \"g\"."));
        }
        List<Node> members = new ArrayList<>();
        for (Target target : reading.targets()) {
            String misuse = Conditions.misuse(target.field(), reading.predicate());
            if (misuse != null) {
                throw mistake(Refusal.badRequest(Text.excerpt(key) + " cannot be used: " + misuse + "."));
            }
            note(key, target);
            try {
                members.add(new Conditions(target, budget).of(reading.predicate(), value));
            } catch (UnusableValue unusable) {
                // A named scope passes a client's arguments on, and its keys are not the client's to know.
                String subject = rights.isTrusted() ? "A scope of " + model.name() : Text.excerpt(key);
                throw Refusal.badRequest(subject + " needs " + unusable.expected() + ".");
            }
        }
        return Node.group(!reading.joiners().contains("or"), members);
    }

    /** Notes the joins of a target, and what a viewer must see of each row on its way. */
    private void note(String key, Target target) {
        List<Association> path = target.path();
        Model from = model;
        for (int i = 0; i < path.size(); i++) {
            Association step = path.get(i);
            budget.join(path.subList(0, i + 1));
            if (!policies.isCaptured(step.target())) {
                throw new IllegalStateException("The scope condition " + Text.excerpt(key) + " of " + model.entityName()
                        + " reads " + step.target().entityName() + ", whose changes are not captured. Return"
                        + " Dependency.on(\"" + Join.dotted(path).replaceAll("\\.$", "")
                        + "\") from the policy's dependsOn().");
            }
            if (step.isOwner()) {
                need(path.subList(0, i), from, step.attribute());
            } else {
                need(path.subList(0, i + 1), step.target(), step.owningAttribute());
            }
            from = step.target();
        }
        need(path, from, target.field().attribute());
    }

    private void need(List<Association> path, Model on, Attribute attribute) {
        if (!rights.isTrusted()
                && !attribute.top().equals(on.id())
                && !policies.filterOnly(on).contains(attribute)) {
            needed.computeIfAbsent(List.copyOf(path), unused -> new HashSet<>()).add(attribute);
        }
    }

    /** A mistake in a scope is the application's, and must not reach the client. */
    private RuntimeException mistake(Refusal refusal) {
        return rights.isTrusted()
                ? new IllegalStateException("A scope of " + model.entityName() + " is wrong. " + refusal.getMessage())
                : refusal;
    }
}
