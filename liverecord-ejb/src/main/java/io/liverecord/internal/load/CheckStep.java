package io.liverecord.internal.load;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import java.util.Comparator;
import java.util.List;

/**
 * Reads by id the records that the client has or follows and that no subscription came across. That is how a resume
 * learns of deletions and obeys today's rights, whatever the log still holds.
 */
record CheckStep(List<Key> keys, List<Key> all, int end) implements LoadStep {
    static List<LoadStep> first(LoadProgress progress) {
        List<Key> all = progress.staging.unchecked.stream()
                .sorted(Comparator.comparing(key -> key.model().name()))
                .toList();
        return from(all, 0, progress);
    }

    private static List<LoadStep> from(List<Key> all, int start, LoadProgress progress) {
        int end = start;
        int size = Integer.MAX_VALUE;
        for (; end < all.size() && end - start < size; end++) {
            if (end == start || all.get(end).model() != all.get(end - 1).model()) {
                size = Math.min(
                        size, progress.context.views().pageSize(all.get(end).model()));
            }
        }
        return end == start ? List.of() : List.of(new CheckStep(all.subList(start, end), all, end));
    }

    @Override
    public Object topic() {
        return BY_KEY;
    }

    @Override
    public List<LoadStep> run(LoadProgress progress, SharedSnapshot snapshot) {
        for (Key key : keys) {
            Row row = snapshot.view.rows().get(key);
            progress.staging.add(row, snapshot.view.view(row, progress.audience));
        }
        return from(all, end, progress);
    }
}
