package io.liverecord.internal.load;

import io.liverecord.internal.reading.SnapshotView;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** One snapshot, in which one or many loads take some steps. */
final class LoadTurn {
    final SnapshotView view;

    private final Map<Object, Object> answers = new HashMap<>();

    LoadTurn(SnapshotView view) {
        this.view = view;
    }

    /** Whether it has read less than a page. */
    boolean hasRoom() {
        return view.rows().weight() < 1;
    }

    /** Works the answer out for the first load that asks. */
    <T> T shared(Object question, Class<T> type, Supplier<T> answer) {
        return type.cast(answers.computeIfAbsent(question, unanswered -> answer.get()));
    }

    boolean isFirstToAsk(Object question) {
        return answers.putIfAbsent(question, question) == null;
    }
}
