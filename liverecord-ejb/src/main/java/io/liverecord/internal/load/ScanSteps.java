package io.liverecord.internal.load;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.subscription.CandidateScan;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.subscription.RowDemand;
import io.liverecord.internal.sync.Window;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The steps that find a subscription's rows. The database lists the keys of the first rows in order, and those are read
 * and judged until the window is full. If too many are hidden, it lists four times as many. An exact count then lists
 * and judges all the other keys.
 */
final class ScanSteps {
    private static final int GROWTH = 4;
    /** What a subscription without a limit lists before it asks whether there are too many rows. */
    private static final int FIRST_UNLIMITED_LISTING = 2_000;
    /** How many rows are read for a lower bound that the client never asked for. */
    private static final int MOST_ROWS_FOR_LOWER_BOUND = 10_000;

    private ScanSteps() {}

    /** The step that the subscription needs next, or none. */
    static List<LoadStep> next(LoadResult result, LoadProgress progress) {
        CandidateScan scan = result.scan();
        RowDemand demand = result.demand();
        boolean counts = demand.countsAll() && !scan.reusesCount();
        CandidateScan.Verdicts first = scan.first();
        CandidateScan.Verdicts all = scan.all();
        int wanted = counts && scan.isWhole() ? Window.NO_LIMIT : demand.rows();
        if (first.visibleCount() < wanted && !first.unjudged().isEmpty()) {
            return List.of(JudgeStep.of(result, first, wanted, progress));
        } else if (scan.isWhole()) {
            return List.of();
        } else if (first.visibleCount() < wanted) {
            return listFurther(result, progress);
        } else if (counts && all == null) {
            return List.of(new ListAllStep(result));
        } else if (all != null && !all.unjudged().isEmpty()) {
            return List.of(JudgeStep.of(result, all, Window.NO_LIMIT, progress));
        }
        return List.of();
    }

    private static List<LoadStep> listFurther(LoadResult result, LoadProgress progress) {
        CandidateScan scan = result.scan();
        RowDemand demand = result.demand();
        int mostRows = progress.context.rowsPerLoad();
        boolean isWindowFull = scan.first().visibleCount() >= demand.window().end();
        boolean isLowerBound = result.opening().request().countLimit() >= mostRows;
        if (isWindowFull && scan.limit() > (isLowerBound ? Math.min(mostRows, MOST_ROWS_FOR_LOWER_BOUND) : mostRows)) {
            result.lowerDemand(demand.withWindowOnly());
            return List.of();
        } else if (scan.limit() > mostRows) {
            throw progress.context.tooManyRows();
        }
        long limit = demand.isUnlimited()
                ? FIRST_UNLIMITED_LISTING
                : Math.max(
                        (long) RowDemand.withReserve(demand.rows())
                                + result.opening().extraReserve(),
                        (long) GROWTH * scan.limit());
        return List.of(new ListStep(result, (int) Math.min(limit, mostRows + 1L)));
    }

    /** Lists the keys of the first rows, in order. */
    private record ListStep(LoadResult result, int limit) implements LoadStep {
        private record FirstRows(Selection selection, int limit) {}

        private record TooMany(Filter filter) {}

        @Override
        public Object topic() {
            return new FirstRows(result.selection(), limit);
        }

        @Override
        public List<LoadStep> run(LoadProgress progress, SharedSnapshot snapshot) {
            Rows rows = snapshot.view.rows();
            Rows.Listing listing = rows.list(result.selection(), limit);
            if (result.demand().isUnlimited() && !listing.isWhole()) {
                Filter filter = result.selection().filter();
                int mostRows = progress.context.rowsPerLoad();
                if (limit > mostRows
                        || snapshot.shared(
                                new TooMany(filter), Boolean.class, () -> rows.hasMoreThan(filter, mostRows))) {
                    throw progress.context.tooManyRows();
                }
                return List.of(new ListStep(result, mostRows + 1));
            }
            result.scan().extend(listing);
            return next(result, progress);
        }
    }

    /** Lists the keys of all rows for an exact count, or settles for a lower bound if they are too many. */
    private record ListAllStep(LoadResult result) implements LoadStep {
        private record AllRows(Filter filter) {}

        private record Answer(@Nullable List<Key> keys) {}

        @Override
        public Object topic() {
            return new AllRows(result.selection().filter());
        }

        @Override
        public List<LoadStep> run(LoadProgress progress, SharedSnapshot snapshot) {
            List<Key> keys = snapshot.shared(topic(), Answer.class, () -> read(progress, snapshot.view.rows())).keys;
            if (keys == null) {
                result.lowerDemand(result.demand().withLowerBound());
            } else {
                result.scan().listAll(keys);
            }
            return next(result, progress);
        }

        /** Rows with neighbouring ids tend to lie together, so they are read fastest in that order. */
        private Answer read(LoadProgress progress, Rows rows) {
            List<Key> keys = rows.allKeys(result.selection().filter(), progress.context.rowsPerLoad());
            return new Answer(keys == null ? null : keys.stream().sorted().toList());
        }
    }
}
