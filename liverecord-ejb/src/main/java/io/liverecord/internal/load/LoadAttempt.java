package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Generations;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.ChangedRecords;
import io.liverecord.internal.subscription.ChangedRows;
import io.liverecord.internal.subscription.Delta;
import io.liverecord.internal.subscription.IncludeWalk;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Receiver;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One try at a load. It belongs to the loaders from when it is submitted until they hand it back. */
final class LoadAttempt {
    private static final System.Logger LOG = System.getLogger(LoadAttempt.class.getName());

    final Load load;
    final Audience audience;
    final Receiver receiver;
    final Staging staging;
    final Generations generations;
    /** An attempt that follows a failure runs alone, so that one bad row fails no other load twice. */
    final boolean runsAlone;

    final Map<Opening, LoadResult> found = new LinkedHashMap<>();
    final Map<Opening, Refusal> refused = new LinkedHashMap<>();

    /** The dispatcher has no more use for the result. */
    volatile boolean abandoned;

    @Nullable
    Throwable failure;

    private final LoadCoordinator node;
    private final Deque<LoadStep> steps;

    /** The roots of what is read by id: the follows, and what earlier attempts sent. */
    private final Set<Model> checkedFamilies;

    private volatile @Nullable Set<Model> planned;
    private boolean checked;

    LoadAttempt(LoadCoordinator node, Load load, List<LoadStep> firstSteps, boolean runsAlone) {
        this.node = node;
        this.load = load;
        this.audience = load.owner.session.audience();
        this.receiver = load.owner.session.receiver();
        this.staging = load.staging;
        this.generations = node.views.generations();
        this.steps = new ArrayDeque<>(firstSteps);
        this.runsAlone = runsAlone;
        this.checkedFamilies = new HashSet<>(staging.sent.rootModels());
        load.batch.follows().forEach(key -> checkedFamilies.add(key.model().root()));
    }

    /** Null when all is done. */
    @Nullable
    LoadStep step() {
        return steps.peekFirst();
    }

    void takeStep(LoadTurn turn) {
        LoadStep step = steps.getFirst();
        LoadStep next = null;
        try {
            next = step.run(this, turn);
        } catch (Refusal refusal) {
            LoadResult subscription = step.found();
            if (subscription == null) {
                throw refusal;
            }
            refuse(subscription.opening(), refusal);
        }
        steps.removeFirst();
        if (next == null && steps.isEmpty() && !checked) {
            checked = true;
            next = CheckStep.first(this);
        }
        if (next != null) {
            steps.addFirst(next);
        }
        if (steps.isEmpty()) {
            found.values().forEach(subscription -> prepareIfLarge(subscription, turn));
        }
    }

    /** Once its requests are planned, the families that they have to do with are all known. */
    void notePlanned() {
        planned = found.values().stream()
                .flatMap(subscription -> subscription.rootModels().stream())
                .collect(Collectors.toSet());
    }

    /** Whether a change to this family could concern the load. For the dispatcher's thread. */
    boolean mayConcern(Model root) {
        Set<Model> ofRequests = planned;
        return ofRequests == null
                || ofRequests.contains(root)
                || checkedFamilies.contains(root)
                || load.owner.session.rootModels().contains(root);
    }

    /** Without waiting for the client, which has all but the latest differences already. */
    void runToEnd(LoadTurn turn) {
        for (LoadStep step = step(); step != null; step = step()) {
            turn.view.rows().load(step.keys());
            takeStep(turn);
        }
        staging.flush(receiver);
    }

    void add(LoadResult subscription, @Nullable LoadStep first) {
        found.put(subscription.opening(), subscription);
        if (first != null) {
            steps.addLast(first);
        }
    }

    void refuse(Opening opening, Refusal refusal) {
        LOG.log(
                Level.DEBUG,
                () -> "Refused " + opening.request().model().name() + " to " + audience.viewer() + ": "
                        + refusal.code().wireName());
        found.remove(opening);
        refused.put(opening, refusal);
    }

    /** Stages a subscription's own records, and what they include. */
    void deliver(LoadResult subscription, List<Row> rows, SnapshotView view) {
        rows.forEach(row -> subscription.keys().add(row.key()));
        checkSize(subscription.keys().size());
        stage(rows, view);
        IncludeWalk.Start start = new IncludeWalk.Start(
                subscription.includes(),
                audience,
                new Delta(rows, List.of()),
                new ChangedRows(new ChangedRecords(), view.rows()),
                delta -> stage(delta.entered(), view));
        IncludeWalk.walk(List.of(start), view);
    }

    void checkSize(int rows) {
        if (rows > rowsPerLoad()) {
            throw Setting.ROWS_PER_LOAD.exceeded("More than " + rowsPerLoad() + " rows match.");
        }
    }

    int rowsPerLoad() {
        return node.settings.number(Setting.ROWS_PER_LOAD);
    }

    int pageSize(Model model) {
        return node.views.pageSize(model);
    }

    boolean hasCounted(LoadResult.Topic topic) {
        return node.registry.hasCounted(topic, audience);
    }

    /** Only for the first of a crowd, whose group the others will find. */
    private void prepareIfLarge(LoadResult subscription, LoadTurn turn) {
        if (subscription.census().size() >= node.registry.large() && turn.isFirstToAsk(subscription.topic())) {
            node.registry.prepare(subscription, audience);
        }
    }

    private void stage(List<Row> rows, SnapshotView view) {
        rows.forEach(row -> staging.add(row, view.view(row, audience)));
        node.checkRecords(staging.sent.size());
    }
}
