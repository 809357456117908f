package io.liverecord.internal.load;

import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.subscription.Found;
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
record FillStep(Found found, List<Key> keys, int start, int passed) implements Step {
    static @Nullable Step from(Found found, int start, int passed, Attempt attempt) {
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
    public @Nullable Step run(Attempt attempt, Turn turn) {
        Request request = found.opening().request();
        List<Row> rows = keys.stream().map(turn.reading.rows()::get).toList();
        turn.reading.prepare(found.selection().filter(), rows);
        List<Row> inWindow = new ArrayList<>();
        int members = passed;
        for (Row row : rows) {
            if (members < request.window().end()
                    && found.selection().admits(row, attempt.audience, turn.reading)
                    && members++ >= request.window().offset()) {
                inWindow.add(row);
            }
        }
        attempt.deliver(found, inWindow, turn.reading);
        return from(found, start + keys.size(), members, attempt);
    }
}
