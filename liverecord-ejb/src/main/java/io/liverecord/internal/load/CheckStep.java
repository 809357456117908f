package io.liverecord.internal.load;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads by id the records that the client has or follows and that no subscription came across. That is how a resume
 * learns of deletions and obeys today's rights, whatever the log still holds.
 */
record CheckStep(List<Key> keys, List<Key> all, int end) implements LoadStep {
    static @Nullable LoadStep first(LoadAttempt attempt) {
        List<Key> all = attempt.staging.unchecked.stream()
                .sorted(Comparator.comparing(key -> key.model().name()))
                .toList();
        return from(all, 0, attempt);
    }

    private static @Nullable LoadStep from(List<Key> all, int start, LoadAttempt attempt) {
        int end = start;
        int size = Integer.MAX_VALUE;
        for (; end < all.size() && end - start < size; end++) {
            if (end == start || all.get(end).model() != all.get(end - 1).model()) {
                size = Math.min(size, attempt.pageSize(all.get(end).model()));
            }
        }
        return end == start ? null : new CheckStep(all.subList(start, end), all, end);
    }

    @Override
    public Object topic() {
        return BY_KEY;
    }

    @Override
    public @Nullable LoadStep run(LoadAttempt attempt, LoadTurn turn) {
        for (Key key : keys) {
            Row row = turn.view.rows().get(key);
            attempt.staging.add(row, turn.view.view(row, attempt.audience));
        }
        return from(all, end, attempt);
    }
}
