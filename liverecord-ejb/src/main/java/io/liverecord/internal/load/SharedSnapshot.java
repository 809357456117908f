package io.liverecord.internal.load;

import io.liverecord.internal.reading.SnapshotView;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** One snapshot, in which one or many loads take some steps. */
final class SharedSnapshot {
    final SnapshotView view;
    private final Map<Object, Object> answers = new HashMap<>();

    SharedSnapshot(SnapshotView view) {
        this.view = view;
    }

    /** Works the answer out for the first load that asks. */
    <T> T shared(Object question, Class<T> type, Supplier<T> answer) {
        return type.cast(answers.computeIfAbsent(question, unanswered -> answer.get()));
    }
}
