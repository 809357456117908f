package io.liverecord.internal.reading;

import io.liverecord.internal.filter.Clause;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Node;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.query.Matcher;
import io.liverecord.internal.query.Sight;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;

/** Asks a policy, its scope included, once per record and audience. */
final class PolicyEvaluator {
    private final Policies policies;
    private final SnapshotScopes scopes;
    private final Matcher matcher;
    private final Faults faults;
    private volatile boolean cancelled;

    PolicyEvaluator(Policies policies, SnapshotScopes scopes, Matcher matcher, Faults faults) {
        this.policies = policies;
        this.scopes = scopes;
        this.matcher = matcher;
        this.faults = faults;
    }

    /** Has the next verdict throw. Any thread may call it. */
    void cancel() {
        cancelled = true;
    }

    AttributeSet visible(JudgedEntity subject, Audience audience) {
        AttributeSet verdict = subject.verdictFor(audience);
        if (verdict == null) {
            if (cancelled) {
                throw new CancellationException("The load was cancelled.");
            }
            verdict = faults.isQuarantined(subject, audience.viewer()) ? AttributeSet.NONE : ask(subject, audience);
            subject.remember(audience, verdict);
        }
        return verdict;
    }

    boolean isInScope(JudgedEntity subject, Audience audience) {
        Filter scope = scopes.forVerdict(subject.model, audience).filter();
        if (scope.isAll()) {
            return true;
        } else if (!scope.isTrivial()) {
            subject.prefetchGroup.prepare(scope, matcher);
        }
        return matcher.matches(scope, subject.entity, Sight.ALL);
    }

    /** Whether every row that the database finds for this selection is a match that the audience may see. */
    boolean scopeDecides(Selection selection, Audience audience) {
        Filter filter = selection.filter();
        List<Attribute> needed = new ArrayList<>(selection.sort().needed());
        for (Clause clause : filter.clauses()) {
            needed.addAll(clause.root().needed());
            if (!clause.isTrusted() && !seesAllRelatedRows(clause, audience)) {
                return false;
            }
        }
        return seesAll(filter.model(), scopes.resolve(filter.model(), audience).filter(), needed, audience);
    }

    private boolean seesAllRelatedRows(Clause clause, Audience audience) {
        return clause.widened().equals(clause.node())
                && clause.joins().stream()
                        .skip(1)
                        .allMatch(join -> seesAll(join.model(), Filter.all(join.model()), join.needed(), audience));
    }

    /** A subclass can have a policy of its own, whose scope must then be no narrower than the one in the SQL. */
    private boolean seesAll(Model model, Filter inSql, List<Attribute> needed, Audience audience) {
        return model.family().stream()
                .filter(member -> model.type().isAssignableFrom(member.type()))
                .map(member -> scopes.resolve(member, audience))
                .allMatch(scope -> scope.declared().alwaysShows(needed)
                        && conditionsOf(inSql).containsAll(conditionsOf(scope.filter())));
    }

    private static List<Node> conditionsOf(Filter filter) {
        return filter.clauses().stream().map(Clause::node).toList();
    }

    private AttributeSet ask(JudgedEntity subject, Audience audience) {
        try {
            return isInScope(subject, audience)
                    ? policies.visible(subject.entity, audience.viewer())
                    : AttributeSet.NONE;
        } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
            faults.inVerdict(subject, audience.viewer(), failure);
            return AttributeSet.NONE;
        }
    }
}
