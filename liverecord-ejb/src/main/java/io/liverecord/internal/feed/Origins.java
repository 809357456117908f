package io.liverecord.internal.feed;

import io.liverecord.internal.capture.FeedBatch;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.model.Key;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which transactions and batches wrote which records in one round. Every feed shares it. */
final class Origins {
    /**
     * A transaction, or a batch of them.
     *
     * @param order grows with the log
     */
    record Origin(String name, boolean isBatch, @Nullable String actor, long order) {
        static final Origin UNKNOWN = new Origin("", false, null, Long.MAX_VALUE);
    }

    private record Row(String entityName, @Nullable String key) {}

    private final Map<String, Origin> byName = new HashMap<>();
    private final Map<Row, List<Origin>> byRow = new HashMap<>();

    /** @param firstOrder more than that of any earlier round's origin */
    Origins(List<LogEntry> entries, long firstOrder) {
        for (LogEntry entry : entries) {
            String batch = FeedBatch.of(entry.note());
            long order = firstOrder + byName.size();
            Origin origin = byName.computeIfAbsent(
                    batch == null ? "transaction " + entry.transaction() : batch,
                    name -> new Origin(name, batch != null, entry.actor(), order));
            byRow.computeIfAbsent(new Row(entry.note().subject(), entry.note().key()), none -> new ArrayList<>(1))
                    .add(origin);
        }
    }

    int size() {
        return byName.size();
    }

    /** Empty for a record that changed through another, as when its parent moved or a right was withdrawn. */
    List<Origin> of(Key key) {
        return byRow.getOrDefault(new Row(key.model().root().entityName(), key.text()), List.of());
    }

    /** The round's only origin, or else the unknown one. */
    Origin sole() {
        return byName.size() == 1 ? byName.values().iterator().next() : Origin.UNKNOWN;
    }
}
