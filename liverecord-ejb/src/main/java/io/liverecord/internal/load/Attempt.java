package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Generations;
import io.liverecord.internal.reading.Reading;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.subscription.ChangedRows;
import io.liverecord.internal.subscription.Changes;
import io.liverecord.internal.subscription.Delta;
import io.liverecord.internal.subscription.Found;
import io.liverecord.internal.subscription.IncludeWalk;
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
final class Attempt {
    private static final System.Logger LOG = System.getLogger(Attempt.class.getName());

    final Load load;
    final Audience audience;
    final Receiver receiver;
    final Staging staging;
    final Generations generations;
    /** An attempt that follows a failure runs alone, so that one bad row fails no other load twice. */
    final boolean runsAlone;

    final Map<Opening, Found> found = new LinkedHashMap<>();
    final Map<Opening, Refusal> refused = new LinkedHashMap<>();

    /** The dispatcher has no more use for the result. */
    volatile boolean abandoned;

    @Nullable
    Throwable failure;

    private final Loading node;
    private final Deque<Step> steps;

    /** The roots of what is read by id: the follows, and what earlier attempts sent. */
    private final Set<Model> checkedFamilies;

    private volatile @Nullable Set<Model> planned;
    private boolean checked;

    Attempt(Loading node, Load load, List<Step> firstSteps, boolean runsAlone) {
        this.node = node;
        this.load = load;
        this.audience = load.owner.session.audience();
        this.receiver = load.owner.session.receiver();
        this.staging = load.staging;
        this.generations = node.readings.generations();
        this.steps = new ArrayDeque<>(firstSteps);
        this.runsAlone = runsAlone;
        this.checkedFamilies = new HashSet<>(staging.sent.families());
        load.batch.follows().forEach(key -> checkedFamilies.add(key.model().root()));
    }

    /** Null when all is done. */
    @Nullable
    Step step() {
        return steps.peekFirst();
    }

    void takeStep(Turn turn) {
        Step step = steps.getFirst();
        Step next = null;
        try {
            next = step.run(this, turn);
        } catch (Refusal refusal) {
            Found subscription = step.found();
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
                .flatMap(subscription -> subscription.families().stream())
                .collect(Collectors.toSet());
    }

    /** Whether a change to this family could concern the load. For the dispatcher's thread. */
    boolean mayConcern(Model root) {
        Set<Model> ofRequests = planned;
        return ofRequests == null
                || ofRequests.contains(root)
                || checkedFamilies.contains(root)
                || load.owner.session.families().contains(root);
    }

    /** Without waiting for the client, which has all but the latest differences already. */
    void runToEnd(Turn turn) {
        for (Step step = step(); step != null; step = step()) {
            turn.reading.rows().load(step.keys());
            takeStep(turn);
        }
        staging.flush(receiver);
    }

    void add(Found subscription, @Nullable Step first) {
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
    void deliver(Found subscription, List<Row> rows, Reading reading) {
        rows.forEach(row -> subscription.keys().add(row.key()));
        checkSize(subscription.keys().size());
        stage(rows, reading);
        IncludeWalk.Start start = new IncludeWalk.Start(
                subscription.includes(),
                audience,
                new Delta(rows, List.of()),
                new ChangedRows(new Changes(), reading.rows()),
                delta -> stage(delta.entered(), reading));
        IncludeWalk.walk(List.of(start), reading);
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
        return node.readings.pageSize(model);
    }

    boolean hasCounted(Found.Topic topic) {
        return node.registry.hasCounted(topic, audience);
    }

    /** Only for the first of a crowd, whose group the others will find. */
    private void prepareIfLarge(Found subscription, Turn turn) {
        if (subscription.census().size() >= node.registry.large() && turn.isFirstToAsk(subscription.topic())) {
            node.registry.prepare(subscription, audience);
        }
    }

    private void stage(List<Row> rows, Reading reading) {
        rows.forEach(row -> staging.add(row, reading.view(row, audience)));
        node.checkRecords(staging.sent.size());
    }
}
