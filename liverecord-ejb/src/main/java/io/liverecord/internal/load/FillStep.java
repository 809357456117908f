package io.liverecord.internal.load;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stages what will most likely be a query's window. The round that the load joins adds whatever is missing.
 *
 * @param start where the keys stand in the order
 * @param passed how many members come before them
 */
record FillStep(LoadResult found, List<Key> keys, int start, int passed) implements LoadStep {
    static @Nullable LoadStep from(LoadResult found, int start, int passed, LoadAttempt attempt) {
        Request request = found.opening().request();
        List<Ranked> order = found.census().order();
        int lacking = request.window().end() - passed;
        if (lacking == 0 || start == order.size()) {
            return null;
        }
        // Each step takes at least as many as were passed over, so that hidden rows cost few steps.
        int size = Math.min(attempt.pageSize(request.model()), Math.max(lacking, start - passed));
        List<Key> keys = order.stream().skip(start).limit(size).map(Ranked::key).toList();
        return new FillStep(found, keys, start, passed);
    }

    @Override
    public Object topic() {
        return BY_KEY;
    }

    @Override
    public @Nullable LoadStep run(LoadAttempt attempt, LoadTurn turn) {
        Request request = found.opening().request();
        List<Row> rows = keys.stream().map(turn.view.rows()::get).toList();
        turn.view.prepare(found.selection().filter(), rows);
        List<Row> inWindow = new ArrayList<>();
        int members = passed;
        for (Row row : rows) {
            if (members < request.window().end()
                    && found.selection().admits(row, attempt.audience, turn.view)
                    && members++ >= request.window().offset()) {
                inWindow.add(row);
            }
        }
        attempt.deliver(found, inWindow, turn.view);
        return from(found, start + keys.size(), members, attempt);
    }
}
