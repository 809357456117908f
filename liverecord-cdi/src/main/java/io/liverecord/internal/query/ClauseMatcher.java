package io.liverecord.internal.query;

import io.liverecord.internal.filter.Clause;
import io.liverecord.internal.filter.Join;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Evaluates one clause as SQL does over its left joins. It does not list the joined rows, whose number is a product. It
 * collects their distinct outcomes: which of the clause's conditions hold.
 */
final class ClauseMatcher {
    private final Clause clause;
    private final Verdicts verdicts;
    private final RecordReader reader;
    private final BitSet widened = new BitSet();
    private final BitSet known = new BitSet();
    private final BitSet mayMatch = new BitSet();
    /** For each join, the outcome of its own conditions on each row. */
    private final List<Map<Object, BitSet>> ownOutcomes;

    private final Walk unrestricted;

    ClauseMatcher(Clause clause, Verdicts verdicts, RecordReader reader) {
        this.clause = clause;
        this.verdicts = verdicts;
        this.reader = reader;
        for (int i = 0; i < clause.conditions().size(); i++) {
            widened.set(i, clause.isWidened(i));
        }
        ownOutcomes = perJoin();
        unrestricted = new Walk(Sight.ALL);
    }

    boolean mayMatch(Object entity) {
        int number = verdicts.numberOf(entity);
        if (!known.get(number)) {
            Join root = clause.root();
            mayMatch.set(
                    number,
                    root.children().isEmpty()
                            ? clause.holds(condition -> holds(root, condition, entity))
                            : unrestricted.finds(entity, widened));
            known.set(number);
        }
        return mayMatch.get(number);
    }

    boolean matches(Object entity, Sight sight) {
        return (sight == Sight.ALL ? unrestricted : new Walk(sight)).finds(entity, new BitSet());
    }

    private boolean holds(Join join, int condition, Object row) {
        return verdicts.holds(join.model(), clause.conditions().get(condition), row);
    }

    private BitSet own(Join join, Object row) {
        BitSet outcome = new BitSet();
        join.conditions().forEach(condition -> outcome.set(condition, holds(join, condition, row)));
        return outcome;
    }

    /** The outcome where the left join finds no row, here and below. */
    private BitSet onNull(Join join) {
        BitSet outcome = new BitSet();
        for (int condition : join.conditions()) {
            outcome.set(condition, clause.conditions().get(condition).check().holdsOnNull());
        }
        join.children().forEach(child -> outcome.or(onNull(child)));
        return outcome;
    }

    private <V> List<Map<Object, V>> perJoin() {
        List<Map<Object, V>> maps = new ArrayList<>();
        for (int i = 0; i < clause.joins().size(); i++) {
            maps.add(new IdentityHashMap<>(2));
        }
        return maps;
    }

    private static BitSet union(BitSet a, BitSet b) {
        BitSet both = (BitSet) a.clone();
        both.or(b);
        return both;
    }

    /** The joins as one viewer sees them. */
    private final class Walk {
        private final Sight sight;
        /** For each join, its outcomes from each parent row, which many ways may lead to. */
        private final List<Map<Object, Set<BitSet>>> outcomes = perJoin();

        Walk(Sight sight) {
            this.sight = sight;
        }

        boolean finds(Object entity, BitSet assumed) {
            List<Set<BitSet>> choices = new ArrayList<>();
            clause.root().children().forEach(child -> choices.add(collect(child, entity)));
            BitSet[] atBest = new BitSet[choices.size() + 1];
            atBest[choices.size()] = new BitSet();
            for (int i = choices.size() - 1; i >= 0; i--) {
                atBest[i] = (BitSet) atBest[i + 1].clone();
                choices.get(i).forEach(atBest[i]::or);
            }
            return search(union(own(clause.root(), entity), assumed), choices, atBest, 0);
        }

        /** Picks an outcome for each join, and gives up a branch that even the best of the rest cannot save. */
        private boolean search(BitSet chosen, List<Set<BitSet>> choices, BitSet[] atBest, int next) {
            if (!clause.holds(condition -> chosen.get(condition) || atBest[next].get(condition))) {
                return false;
            }
            return next == choices.size()
                    || choices.get(next).stream()
                            .anyMatch(outcome -> search(union(chosen, outcome), choices, atBest, next + 1));
        }

        private Set<BitSet> collect(Join join, Object parent) {
            Set<BitSet> found = new HashSet<>();
            for (Object row : reader.targets(join.association(), parent)) {
                if (sight == Sight.ALL || join.counts(sight.visible(row))) {
                    found.addAll(from(join, row));
                }
            }
            if (!found.isEmpty()) {
                return found;
            }
            // A row that cannot be read meets no condition. Were it taken for absent, a scope could admit too much.
            boolean isUnknown = sight == Sight.ALL && reader.lacksTargets(join.association(), parent);
            return Set.of(isUnknown ? new BitSet() : onNull(join));
        }

        private Set<BitSet> from(Join join, Object row) {
            Set<BitSet> combined = Set.of(ownOutcomes.get(join.index()).computeIfAbsent(row, unused -> own(join, row)));
            for (Join child : join.children()) {
                Set<BitSet> longer = new HashSet<>();
                for (BitSet below : outcomes.get(child.index()).computeIfAbsent(row, unused -> collect(child, row))) {
                    combined.forEach(outcome -> longer.add(union(outcome, below)));
                }
                combined = longer;
            }
            return combined;
        }
    }
}
