package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Splice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SpliceTest {
    private static Model task;

    @BeforeAll
    static void findModel() {
        try (TestLog log = Tracker.open(Stack.ECLIPSELINK_H2, new Tracker.TaskPolicy(), Map.of())) {
            task = log.catalog().models().live("Task");
        }
    }

    @Test
    void turnsAnyListIntoAnyOther() {
        Random random = new Random(1);
        for (int i = 0; i < 2_000; i++) {
            List<Key> before = someKeys(random);
            List<Key> after = someKeys(random);
            Splice splice = Splice.between(before, after);

            List<Key> result = new ArrayList<>(before);
            result.removeAll(splice.removed());
            splice.inserted().forEach(run -> result.addAll(run.index(), run.keys()));
            assertThat(result).isEqualTo(after);
            assertThat(splice.entered()).isEqualTo(without(after, before));
            assertThat(splice.left()).isEqualTo(without(before, after));
        }
    }

    @Test
    void movesOnlyTheKeyThatMoved() {
        Splice splice = Splice.between(keys(1, 2, 3, 4, 5), keys(2, 3, 4, 5, 1));

        assertThat(splice.removed()).isEqualTo(keys(1));
        assertThat(splice.inserted()).containsExactly(new Splice.Run(4, keys(1)));
    }

    @Test
    void aLongChangeGoesInOperationsThatApplyOneAfterAnother() {
        List<Key> before = keys(-1, 7_000, -2, 3);
        List<Key> after = keys(LongStream.rangeClosed(1, 2 * Op.MOST_IDS + 2).toArray());
        List<Key> result = new ArrayList<>(before);
        List<Integer> sizes = new ArrayList<>();

        for (Op op : Splice.between(before, after).ops(1)) {
            Op.Spliced piece = (Op.Spliced) op;
            result.removeAll(piece.removed());
            piece.inserted().forEach(run -> result.addAll(run.index(), run.keys()));
            sizes.add(
                    piece.inserted().stream().mapToInt(run -> run.keys().size()).sum());
        }

        assertThat(result).isEqualTo(after);
        assertThat(sizes).containsExactly(Op.MOST_IDS, Op.MOST_IDS, 1);
        assertThat(Splice.between(before, before).ops(1)).isEmpty();
    }

    private static List<Key> someKeys(Random random) {
        List<Key> keys = new ArrayList<>(keys(1, 2, 3, 4, 5, 6, 7, 8));
        Collections.shuffle(keys, random);
        return keys.subList(0, random.nextInt(keys.size() + 1));
    }

    private static List<Key> keys(long... ids) {
        return LongStream.of(ids).mapToObj(task::key).toList();
    }

    private static List<Key> without(List<Key> keys, List<Key> others) {
        return keys.stream().filter(key -> !others.contains(key)).toList();
    }
}
