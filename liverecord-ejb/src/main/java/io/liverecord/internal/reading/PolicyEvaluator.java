package io.liverecord.internal.reading;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.query.Matcher;
import io.liverecord.internal.query.Sight;

/** Asks a policy, its scope included, once per record and audience. */
final class PolicyEvaluator {
    private final Policies policies;
    private final FilterParser parser;
    private final Matcher matcher;
    private final Faults faults;
    private final Generations generations;

    PolicyEvaluator(Policies policies, FilterParser parser, Matcher matcher, Faults faults, Generations generations) {
        this.policies = policies;
        this.parser = parser;
        this.matcher = matcher;
        this.faults = faults;
        this.generations = generations;
    }

    AttributeSet visible(JudgedEntity subject, Audience audience) {
        AttributeSet verdict = subject.verdictFor(audience);
        if (verdict == null) {
            verdict = faults.isQuarantined(subject, audience.viewer()) ? AttributeSet.NONE : ask(subject, audience);
            subject.remember(audience, verdict);
        }
        return verdict;
    }

    Filter scope(Model model, Audience audience) {
        return audience.scope(
                model, generations.of(model), () -> parser.trusted(model, policies.scope(model, audience.viewer())));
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

    boolean isInScope(JudgedEntity subject, Audience audience) {
        Filter scope = scope(subject.model, audience);
        if (scope.isAll()) {
            return true;
        }
        subject.prefetchGroup.prepare(scope, matcher);
        return matcher.matches(scope, subject.entity, Sight.ALL);
    }
}
