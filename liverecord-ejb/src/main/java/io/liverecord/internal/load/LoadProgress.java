package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Scope;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.ChangedRows;
import io.liverecord.internal.subscription.Delta;
import io.liverecord.internal.subscription.IncludeWalk;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Opening;
import java.lang.System.Logger.Level;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the steps of one attempt have found so far. */
final class LoadProgress {
    private static final System.Logger LOG = System.getLogger(LoadProgress.class.getName());

    final LoadContext context;
    final Audience audience;
    final Staging staging;
    final Map<Opening, LoadResult> results = new LinkedHashMap<>();
    final Map<Opening, Refusal> refused = new LinkedHashMap<>();
    /** The subscription that a step is working for, which is to blame if the step fails or takes too long. */
    @Nullable
    Opening workingOn;

    private final Map<Model, Scope> scopes = new HashMap<>(2);
    private volatile @Nullable Set<Model> plannedModels;

    LoadProgress(LoadContext context, Audience audience, Staging staging) {
        this.context = context;
        this.audience = audience;
        this.staging = staging;
    }

    /** The scopes that its verdicts rest on. */
    Collection<Scope> scopes() {
        return scopes.values();
    }

    /** @return false if one of them is not what it was in an earlier snapshot */
    boolean noteScopes(Collection<Scope> used) {
        boolean unchanged = true;
        for (Scope scope : used) {
            Scope earlier = scopes.put(scope.model(), scope);
            unchanged &= earlier == null
                    || (earlier.filter().equals(scope.filter())
                            && earlier.declared().hasAnswersOf(scope.declared()));
        }
        return unchanged;
    }

    /** The root models that its subscriptions have to do with; null until they are planned. Any thread may ask. */
    @Nullable
    Set<Model> plannedModels() {
        return plannedModels;
    }

    void notePlanned() {
        plannedModels = results.values().stream()
                .flatMap(result -> result.rootModels().stream())
                .collect(Collectors.toSet());
    }

    void refuse(Opening opening, Refusal refusal) {
        LOG.log(
                Level.DEBUG,
                () -> "Refused " + opening.request().model().name() + " to " + audience.viewer() + ": "
                        + refusal.code().wireName());
        results.remove(opening);
        refused.put(opening, refusal);
    }

    /** Stages a subscription's own records, and what they include. */
    void deliver(LoadResult result, List<Row> rows, SnapshotView view) {
        rows.forEach(row -> result.keys().add(row.key()));
        if (result.keys().size() > context.rowsPerLoad()) {
            throw context.tooManyRows();
        }
        stage(rows, view);
        IncludeWalk.Start start = new IncludeWalk.Start(
                result.includes(),
                audience,
                new Delta(rows, List.of()),
                new ChangedRows(new ChangedRecords(), view.rows()),
                delta -> stage(delta.entered(), view));
        IncludeWalk.walk(List.of(start), view);
    }

    private void stage(List<Row> rows, SnapshotView view) {
        rows.forEach(row -> staging.add(row, view.view(row, audience)));
        context.checkRecords(staging.sent().size());
    }
}
