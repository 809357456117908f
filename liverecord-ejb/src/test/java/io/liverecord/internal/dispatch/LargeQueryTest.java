package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.Tracker.Task;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Past 10,000 rows a query and a replica are asked instead of indexed, and their maps and ids go in parts. */
class LargeQueryTest {
    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_H2", "HIBERNATE_H2"})
    void rowsLeaveItsEqualityAndComeBack(Stack stack) {
        try (TestLog log = Tracker.open(stack, new Tracker.TaskPolicy(), Map.of())) {
            log.sql("""
                    INSERT INTO Task (id, points, done, draft)
                    SELECT n, 1, FALSE, FALSE FROM SYSTEM_RANGE(1, 10000) numbers (n)""");
            TestEngine engine = new TestEngine(log);
            TestClient client = engine.connect("ann");
            TestQuery ones = client.query("Task", "{'where': {'points': 1}, 'limit': 2}");
            TestQuery twos = client.query("Task", "{'where': {'points': 2}}");
            engine.settle();
            assertThat(ones.count).isEqualTo(10_000);

            log.write(manager -> {
                manager.find(Task.class, 1L).points = 2;
                manager.find(Task.class, 7_000L).points = 2;
                manager.remove(manager.find(Task.class, 8_000L));
            });
            engine.settle();
            assertThat(ones.count).isEqualTo(9_997);
            assertThat(ones.ids).containsExactly("2", "3");
            assertThat(twos.ids).containsExactly("1", "7000");

            log.write(manager -> manager.find(Task.class, 1L).points = 1);
            engine.settle();
            assertThat(ones.count).isEqualTo(9_998);
            assertThat(ones.ids).containsExactly("1", "2");

            client.close(ones);
            engine.settle();
            log.write(manager -> manager.find(Task.class, 2L).points = 2);
            engine.settle();
            assertThat(client.records("Task")).containsOnlyKeys("2", "7000");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_H2", "HIBERNATE_H2"})
    void allOfItsRowsArriveInOrderStayLiveAndAreReleased(Stack stack) {
        try (TestLog log = Tracker.open(stack, new Tracker.TaskPolicy(), Map.of())) {
            log.sql("""
                    INSERT INTO Task (id, points, done, draft)
                    SELECT n, 1, FALSE, FALSE FROM SYSTEM_RANGE(1, 12000) numbers (n)""");
            List<String> ids = OnTracker.ids(LongStream.rangeClosed(1, 12_000).toArray());
            TestEngine engine = new TestEngine(log);
            TestClient client = engine.connect("ann");
            TestQuery all = client.query("Task", "{}");
            TestQuery feed = engine.connect("bob").autoload("Task", "{}", true);
            engine.settle();
            assertThat(all.ids).isEqualTo(ids);
            assertThat(feed.matches).isEqualTo(ids);

            log.write(manager -> {
                manager.find(Task.class, 11_000L).points = 2;
                manager.remove(manager.find(Task.class, 5L));
            });
            engine.settle();
            assertThat(client.record("Task", 11_000).getInt("points")).isEqualTo(2);
            assertThat(client.records("Task")).hasSize(11_999).doesNotContainKey("5");

            client.close(all);
            engine.settle();
            assertThat(client.records("Task")).isEmpty();
        }
    }
}
