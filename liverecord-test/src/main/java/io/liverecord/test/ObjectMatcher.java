package io.liverecord.test;

import io.liverecord.internal.filter.Check.Verdict;
import io.liverecord.internal.filter.Clause;
import io.liverecord.internal.filter.Join;
import io.liverecord.internal.filter.Node.Condition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Matches objects that are in no database, by trying each row that SQL's left joins would give. */
final class ObjectMatcher {
    private final Clause clause;

    /** The row that is being tried for each join; null where the join finds none. */
    private final @Nullable Object[] rows;

    private final Verdict[] verdicts;
    private boolean undecided;

    private ObjectMatcher(Clause clause) {
        this.clause = clause;
        this.rows = new Object[clause.joins().size()];
        this.verdicts = new Verdict[clause.conditions().size()];
    }

    static boolean matches(Clause clause, Object record) {
        ObjectMatcher matcher = new ObjectMatcher(clause);
        if (matcher.holdsWith(clause.root(), record)) {
            return true;
        }
        if (matcher.undecided) {
            throw new IllegalStateException("Only the database can tell whether this "
                    + clause.root().model().entityName() + " matches, because the filter orders text, folds case"
                    + " beyond ASCII or reads a converted value. Test it with LiveClient.");
        }
        return false;
    }

    private boolean holdsWith(Join join, @Nullable Object row) {
        rows[join.index()] = row;
        join.conditions()
                .forEach(at -> verdicts[at] = verdict(clause.conditions().get(at), row));
        if (join.index() == rows.length - 1) {
            undecided |= clause.holds(at -> verdicts[at] != Verdict.NO);
            return clause.holds(at -> verdicts[at] == Verdict.YES);
        }
        Join next = clause.joins().get(join.index() + 1);
        List<Object> targets = targets(next);
        return targets.isEmpty() ? holdsWith(next, null) : targets.stream().anyMatch(each -> holdsWith(next, each));
    }

    private List<Object> targets(Join join) {
        Join parent = clause.joins().stream()
                .filter(each -> each.children().contains(join))
                .findFirst()
                .orElseThrow();
        Object row = rows[parent.index()];
        return row == null ? List.of() : join.association().targets(row);
    }

    private static Verdict verdict(Condition condition, @Nullable Object row) {
        if (row != null && condition.operand().isOpaque()) {
            return Verdict.ASK_DATABASE;
        }
        Object value = row == null ? null : condition.operand().read(row);
        if (value == null) {
            return condition.check().holdsOnNull() ? Verdict.YES : Verdict.NO;
        }
        return condition.check().on(value, condition.operand().type());
    }
}
