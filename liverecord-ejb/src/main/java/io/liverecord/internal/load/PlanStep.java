package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.subscription.Includes;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Window;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Has the policies judge each request, and picks the first step of those that pass.
 *
 * @param since where resumed feeds left off; null if they have missed nothing
 */
record PlanStep(List<Opening> openings, @Nullable Cursor since) implements LoadStep {
    @Override
    public Object topic() {
        return PlanStep.class;
    }

    @Override
    public @Nullable LoadStep run(LoadAttempt attempt, LoadTurn turn) {
        for (Opening opening : openings) {
            try {
                Request request = opening.request();
                Selection selection = turn.view.select(request, attempt.audience);
                int generation = selection.rootModels().stream()
                        .mapToInt(attempt.generations::of)
                        .sum();
                LoadResult found =
                        new LoadResult(opening, selection, generation, new Includes(request.model(), request.include()));
                attempt.add(found, firstStep(found, attempt));
            } catch (Refusal refusal) {
                attempt.refuse(opening, refusal);
            }
        }
        attempt.notePlanned();
        return null;
    }

    private @Nullable LoadStep firstStep(LoadResult found, LoadAttempt attempt) {
        Request request = found.opening().request();
        if (request.kind() != Request.Kind.QUERY && !request.reload()) {
            return since == null || !found.opening().isResumed() ? null : new MissedStep(found, since);
        }
        if (!request.window().equals(Window.ALL) && attempt.hasCounted(found.topic())) {
            found.census().skip();
            return OrderStep.of(found, attempt);
        }
        return new ScanStep(found, null);
    }
}
