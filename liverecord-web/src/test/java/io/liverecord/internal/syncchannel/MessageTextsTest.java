package io.liverecord.internal.syncchannel;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import java.util.List;
import org.junit.jupiter.api.Test;

class MessageTextsTest {
    private static final Op COMMIT = new Op.Commit(Cursor.UNKNOWN, "[\"commit\"]", List.of());

    private final MessageTexts texts = new MessageTexts();

    @Test
    void eachClientGetsItsOwnOperationsWhoeverCameBefore() {
        for (int count : new int[] {1, 1, 1, 2, 1, 2, 2, 2, 1}) {
            assertThat(String.join(",", texts.of(List.of(new Op.Count(7, count, true), COMMIT))))
                    .isEqualTo("[\"count\",7," + count + "],[\"commit\"]");
        }
    }

    @Test
    void aLargeMessageStaysInPartsThatFramesCanBeCutBetween() {
        List<Op> large = List.of(new Op.Ready(1, "1".repeat(40_000)), new Op.Ready(2, "2".repeat(40_000)), COMMIT);
        for (int client = 0; client < 3; client++) {
            assertThat(texts.of(large)).hasSize(3);
        }
    }
}
