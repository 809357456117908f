package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.subscription.RowDemand;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Has the policies judge each request, and picks the first step of those that pass.
 *
 * @param since where a resumed {@code subscribe} or {@code autoload} left off; null if it has missed nothing
 */
record PlanStep(List<Opening> openings, @Nullable Cursor since) implements LoadStep {
    @Override
    public Object topic() {
        return PlanStep.class;
    }

    @Override
    public void announce(LoadProgress progress, SnapshotView view) {
        openings.stream()
                .map(opening -> opening.request().model())
                .distinct()
                .forEach(model -> view.scopes().expect(model, progress.audience));
    }

    @Override
    public List<LoadStep> run(LoadProgress progress, SharedSnapshot snapshot) {
        List<LoadStep> steps = new ArrayList<>();
        for (Opening opening : openings) {
            progress.workingOn = opening;
            try {
                LoadResult result = plan(opening, progress, snapshot.view);
                progress.results.put(opening, result);
                steps.addAll(firstSteps(result, progress));
            } catch (Refusal refusal) {
                progress.refuse(opening, refusal);
            }
        }
        progress.notePlanned();
        return steps;
    }

    private static LoadResult plan(Opening opening, LoadProgress progress, SnapshotView view) {
        Request request = opening.request();
        Selection selection = view.select(request, progress.audience);
        boolean scopeDecides = request.kind() == Request.Kind.QUERY && view.scopeDecides(selection, progress.audience);
        RowDemand demand = RowDemand.of(request, progress.context.rowsPerLoad());
        LoadResult result = new LoadResult(opening, selection, scopeDecides, demand);
        if (demand.countsAll()
                && !demand.isUnlimited()
                && progress.context.hasCounted().test(selection, progress.audience)) {
            result.scan().reuseCount();
        }
        return result;
    }

    private List<LoadStep> firstSteps(LoadResult result, LoadProgress progress) {
        if (result.isQuery() || result.opening().request().reload()) {
            return ScanSteps.next(result, progress);
        }
        return since == null || !result.opening().isResumed() ? List.of() : List.of(new MissedStep(result, since));
    }
}
