package io.liverecord.internal.load;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Window;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Asks the database how a query's rows begin, so that the dispatcher need not. */
record OrderStep(LoadResult found, Window window) implements LoadStep {
    private record Question(Selection selection, int depth) {}

    /** This step, or the one after it if the scan gave the order. Null if nothing is left to do. */
    static @Nullable LoadStep of(LoadResult found, LoadAttempt attempt) {
        Window window = found.opening().request().window();
        if (window.limit() == 0) {
            return null;
        }
        OrderStep step = new OrderStep(found, window);
        return found.census().orderBy(found.selection().sort(), window.depth()) ? step.next(attempt) : step;
    }

    @Override
    public Object topic() {
        return new Question(found.selection(), window.depth());
    }

    @Override
    public @Nullable LoadStep run(LoadAttempt attempt, LoadTurn turn) {
        int limit = Math.min(window.depth(), attempt.rowsPerLoad());
        List<Ranked> order = turn.view
                .rows()
                .ordered(found.selection().filter(), found.selection().sort(), limit);
        found.census().orderAs(order, order.size() < limit);
        return next(attempt);
    }

    private @Nullable LoadStep next(LoadAttempt attempt) {
        return window.equals(Window.ALL) ? null : FillStep.from(found, 0, 0, attempt);
    }
}
