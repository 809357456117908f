package io.liverecord.internal.load;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.CandidateScan;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Window;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Gives the next listed rows their verdicts, and stages those that fall into the window.
 *
 * @param readsRecords false where the scope decides and the rows are only counted or passed over
 */
record JudgeStep(LoadResult result, CandidateScan.Verdicts verdicts, List<Key> next, boolean readsRecords)
        implements LoadStep {
    /** Other loads wait for the step that they share a snapshot with, so a slow policy gets smaller pages. */
    private static final long LONGEST_PAGE_NANOS = Duration.ofMillis(200).toNanos();

    private static final int SMALLEST_TIMED_PAGE = 32;
    /** The first pages pay for the listing and for a cold JVM, so their time is spread over at least this many rows. */
    private static final int ROWS_TO_JUDGE_SPEED = 1_000;

    private static final int KEYS_PER_PAGE_OF_LINKS = 4_096;

    static JudgeStep of(LoadResult result, CandidateScan.Verdicts verdicts, int wanted, LoadProgress progress) {
        Window window = windowIn(result, verdicts);
        int passed = verdicts.visibleCount();
        boolean isInWindow = passed >= window.offset() && passed < window.end();
        long size;
        if (!result.scopeDecides()) {
            // As many as it will take if the share of hidden rows stays as it was.
            size = (wanted - passed) * (verdicts.judged() + 1L) / (passed + 1L);
            long nanosPerRow = 1 + result.workNanos() / Math.max(verdicts.judged(), ROWS_TO_JUDGE_SPEED);
            size = Math.min(size, Math.max(SMALLEST_TIMED_PAGE, LONGEST_PAGE_NANOS / nanosPerRow));
        } else {
            size = (long) (isInWindow ? window.end() : passed < window.end() ? window.offset() : wanted) - passed;
        }
        boolean readsRecords = !result.scopeDecides() || isInWindow;
        Filter filter = result.selection().filter();
        if (readsRecords) {
            size = Math.min(size, progress.context.views().pageSize(filter.model()));
        } else if (!filter.paths().isEmpty()) {
            size = Math.min(size, KEYS_PER_PAGE_OF_LINKS);
        }
        List<Key> unjudged = verdicts.unjudged();
        return new JudgeStep(
                result, verdicts, unjudged.subList(0, (int) Math.min(size, unjudged.size())), readsRecords);
    }

    /** Only the first rows are in order, so only they have a window. */
    private static Window windowIn(LoadResult result, CandidateScan.Verdicts verdicts) {
        return verdicts == result.scan().first() ? result.demand().window() : new Window(0, 0);
    }

    @Override
    public Object topic() {
        return BY_KEY;
    }

    @Override
    public List<Key> keys() {
        return readsRecords ? next : List.of();
    }

    @Override
    public List<LoadStep> run(LoadProgress progress, SharedSnapshot snapshot) {
        if (readsRecords) {
            judge(progress, snapshot.view);
        } else {
            next.forEach(key -> verdicts.add(true));
            readLinks(snapshot);
        }
        return ScanSteps.next(result, progress);
    }

    private void judge(LoadProgress progress, SnapshotView view) {
        Filter filter = result.selection().filter();
        Window window = windowIn(result, verdicts);
        List<Row> rows = next.stream().map(view.rows()::get).toList();
        view.prepare(filter, rows);
        List<Row> inWindow = new ArrayList<>();
        for (Row row : rows) {
            boolean mayMatch = view.mayMatch(filter, row);
            boolean isVisible = mayMatch && result.selection().stillAdmits(row, progress.audience, view);
            if (isVisible && verdicts.visibleCount() >= window.offset() && verdicts.visibleCount() < window.end()) {
                inWindow.add(row);
            }
            verdicts.add(isVisible);
            if (mayMatch && !filter.paths().isEmpty()) {
                result.scan().related().put(row.key(), view.related(filter, row));
            }
        }
        progress.deliver(result, inWindow, view);
    }

    private void readLinks(SharedSnapshot snapshot) {
        Filter filter = result.selection().filter();
        for (List<Association> path : filter.paths()) {
            snapshot.view.rows().links(filter.model(), path, next).forEach((key, targets) -> {
                Set<Key> related = result.scan().related().computeIfAbsent(key, first -> new HashSet<>(2));
                targets.forEach(target -> related.add(target.as(target.model().root())));
            });
        }
    }
}
