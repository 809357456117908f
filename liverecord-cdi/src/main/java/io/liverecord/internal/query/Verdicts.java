package io.liverecord.internal.query;

import io.liverecord.internal.filter.Check;
import io.liverecord.internal.filter.Check.Verdict;
import io.liverecord.internal.filter.Node.Condition;
import io.liverecord.internal.filter.Operand;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Whether one condition holds on one row. Java decides where it can, and the database is asked the rest, once. */
final class Verdicts {
    private final RecordReader reader;
    /** Numbers the rows, so that many filters over many rows cost bits and not map entries. */
    private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();

    private final Map<Question, Answers> byQuestion = new HashMap<>();
    /** Spares hashing a long list of constants for each row. */
    private final IdentityHashMap<Condition, Answers> byCondition = new IdentityHashMap<>();

    private record Question(Operand operand, Check check) {}

    private record Answers(BitSet known, BitSet holding) {}

    Verdicts(RecordReader reader) {
        this.reader = reader;
    }

    /** For a condition that Java always decides. */
    static boolean inJava(Condition condition, Object row) {
        return verdict(condition, row) == Verdict.YES;
    }

    int numberOf(Object row) {
        return numbers.computeIfAbsent(row, unused -> numbers.size());
    }

    void prepare(Model model, Condition condition, Collection<Object> rows) {
        if (condition.isAlwaysDecided()) {
            return;
        }
        Answers answers = answers(condition);
        Map<Key, Integer> open = new HashMap<>();
        for (Object row : rows) {
            int number = numberOf(row);
            if (!answers.known().get(number)) {
                Verdict verdict = verdict(condition, row);
                if (verdict == Verdict.ASK_DATABASE) {
                    open.put(model.keyOf(row), number);
                } else {
                    answers.known().set(number);
                    answers.holding().set(number, verdict == Verdict.YES);
                }
            }
        }
        Set<Key> holding = reader.satisfying(model, condition, open.keySet());
        open.forEach((key, number) -> {
            answers.known().set(number);
            answers.holding().set(number, holding.contains(key));
        });
    }

    boolean holds(Model model, Condition condition, Object row) {
        if (condition.isAlwaysDecided()) {
            return inJava(condition, row);
        }
        Answers answers = answers(condition);
        int number = numberOf(row);
        if (!answers.known().get(number)) {
            prepare(model, condition, List.of(row));
        }
        return answers.holding().get(number);
    }

    private Answers answers(Condition condition) {
        return byCondition.computeIfAbsent(
                condition,
                unused -> byQuestion.computeIfAbsent(
                        new Question(condition.operand(), condition.check()),
                        question -> new Answers(new BitSet(), new BitSet())));
    }

    private static Verdict verdict(Condition condition, Object row) {
        Operand operand = condition.operand();
        if (operand.isOpaque()) {
            return Verdict.ASK_DATABASE;
        }
        Object value = operand.read(row);
        if (value == null) {
            return condition.check().holdsOnNull() ? Verdict.YES : Verdict.NO;
        }
        return condition.check().on(value, operand.type());
    }
}
