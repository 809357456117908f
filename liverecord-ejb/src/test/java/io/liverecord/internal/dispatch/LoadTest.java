package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.Tracker.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Where a first load meets the stream (G3), slow clients (G8), and limits. */
class LoadTest extends OnTracker {
    @Test
    void changesDuringALoadLeaveNoGapAndNoDuplicate() {
        createTasks(200);
        engine = new TestEngine(log);
        TestClient client = engine.connect("ann");
        engine.settle();
        TestQuery feed = client.autoload("Task", "{}", true);
        TestQuery query =
                client.query("Task", "{'where':{'done_eq':false},'sort':'points desc','include':['remarks']}");
        engine.cycle();
        engine.turn();
        engine.turn();
        assertThat(client.takeOps()).anyMatch(op -> op.contains("task 1\"")).noneMatch(op -> op.contains("ready"));

        delete(Task.class, 1);
        update(2, task -> task.points = 1_000);
        update(3, task -> task.draft = true);
        update(4, task -> task.done = true);
        create(-1, task -> {});
        remark(1, 5, "late");
        engine.cycle();
        engine.settle();

        assertThat(feed.matches).doesNotHaveDuplicates().hasSize(199).doesNotContain("1", "3");
        assertThat(client.records("Task")).hasSize(199);
        assertThat(query.ids).hasSize(198).startsWith("2", "200").endsWith("5", "-1");
        assertThat(client.records("Remark")).containsOnlyKeys("1");
    }

    @Test
    void aLoadNeverSetsAFollowedRecordBack() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        List<Integer> seen = new ArrayList<>();
        client.onCommit = () -> seen.add(sumOfPoints(client));
        client.query("Task", "{}");
        engine.cycle();
        engine.turn();

        update(1, task -> task.points = 2);
        engine.settle();

        assertThat(seen).containsOnly(2);
    }

    @Test
    void aValueThatOnlyTheLoadSawDoesNotStayOnAFollowedRecord() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        client.query("Task", "{}");
        engine.cycle();
        update(1, task -> task.points = 77);
        engine.turn();
        assertThat(client.takeOps()).anyMatch(op -> op.contains("\"points\":77"));

        update(1, task -> task.points = 1);
        engine.settle();

        assertThat(client.record("Task", 1).getInt("points")).isOne();
    }

    @Test
    void aRowThatMovesAndMovesBackDuringALoadEndsInItsPlace() {
        createTasks(200);
        engine = new TestEngine(log);
        TestClient client = engine.connect("ann");
        engine.settle();
        TestQuery query = client.query("Task", "{'sort':'points desc'}");
        engine.cycle();
        engine.turn();
        assertThat(client.takeOps()).anyMatch(op -> op.contains("task 199\""));

        update(199, task -> task.points = -1);
        update(2, task -> task.points = 1_000);
        while (engine.turn()) {
            assertThat(query.ids).isEmpty();
        }
        update(2, task -> task.points = 2);
        update(199, task -> task.points = 199);
        engine.settle();

        assertThat(query.ids).hasSize(200).startsWith("200", "199").endsWith("3", "2", "1");
    }

    @Test
    void whatIsHiddenThroughAnotherModelDuringALoadStaysBehind() {
        createTasks(3);
        remark(1, 1, "one");
        List<Consumer<TestClient>> requests = List.of(
                client -> client.query("Remark", "{}"),
                client -> client.follow("Remark", 1),
                client -> client.query("Task", "{'include':['remarks']}"));

        for (Consumer<TestClient> request : requests) {
            update(1, task -> task.draft = false);
            engine = new TestEngine(log);
            TestClient client = engine.connect("ann");
            engine.settle();
            request.accept(client);
            engine.cycle();
            engine.turn();
            assertThat(client.takeOps()).anyMatch(op -> op.contains("\"one\""));

            update(1, task -> task.draft = true);
            engine.settle();

            assertThat(client.records("Remark")).isEmpty();
        }
    }

    @Test
    void aLoadCostsAChangeNoSqlForModelsThatItHasNothingToDoWith() {
        createTasks(300);
        engine = new TestEngine(log);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        List<String> alone = engine.statementsFor(() -> update(1, task -> task.points = 0));
        client.query("Task", "{}");
        engine.cycle();
        engine.turn();
        client.pause();
        engine.settle();

        assertThat(engine.statementsFor(() -> update(1, task -> task.points = 1)))
                .hasSameSizeAs(alone);
        assertThat(engine.engine().status().loads()).isOne();
    }

    @Test
    void whatAClientHeldBeforeALargerLoadStaysLiveDuringAndAfterIt() {
        createTasks(6);
        remark(1, 1, "first");
        TestClient client = engine.connect("ann");
        TestClient other = engine.connect("bob");
        client.follow("Remark", 1);
        other.follow("Remark", 1);
        engine.settle();
        TestQuery all = client.query("Task", "{}");
        engine.settle();

        for (String body : List.of("while it has the tasks", "after it let them go")) {
            log.write(manager -> manager.find(Tracker.Remark.class, 1L).body = body);
            engine.settle();
            assertThat(List.of(client, other))
                    .allMatch(each -> each.record("Remark", 1).getString("body").equals(body));
            if (!client.records("Task").isEmpty()) {
                client.close(all);
                engine.settle();
            }
        }

        assertThat(client.records("Task")).isEmpty();
        assertThat(engine.statementsFor(() -> update(2, task -> task.points = 9)))
                .noneMatch(sql -> sql.matches("(?is)select.*title.*from\\s+task.*"));
    }

    @Test
    void aLoadWaitsForASlowClientAndNobodyWaitsForTheLoad() {
        createTasks(300);
        engine = new TestEngine(log);
        TestClient slow = engine.connect("ann");
        TestClient quick = engine.connect("bob");
        engine.settle();
        slow.pause();
        TestQuery slowQuery = slow.query("Task", "{}");
        TestQuery quickQuery = quick.query("Task", "{}");
        engine.settle();
        update(1, task -> task.points = 0);
        engine.settle();

        assertThat(quickQuery.count).isEqualTo(300);
        assertThat(quick.record("Task", 1).getInt("points")).isZero();
        assertThat(log.pool().lentCount()).isZero();
        slow.unpause();
        assertThat(slow.takeOps()).hasSizeBetween(2, 100);

        engine.settle();
        assertThat(slowQuery.count).isEqualTo(300);
        assertThat(slow.record("Task", 1).getInt("points")).isZero();
    }

    @Test
    void aLoadThatABulkChangeOvertakesSendsOnlyTheDifferenceAgain() {
        createTasks(10);
        TestClient client = engine.connect("ann");
        engine.settle();
        client.query("Task", "{}");
        engine.cycle();
        engine.turn();
        client.takeOps();

        log.sql("UPDATE Task SET points = 0 WHERE id = 10; DELETE FROM Task WHERE id = 9");
        log.publisher().changed(Task.class);
        engine.settle();

        assertThat(sumOfPoints(client)).isEqualTo(36);
        assertThat(client.takeOps()).filteredOn(op -> op.startsWith("[\"put")).hasSize(1);
    }

    @Test
    void whatIsClosedWhileItLoadsLeavesNothingBehind() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        engine.settle();
        TestQuery query = client.query("Task", "{}");
        client.follow("Task", 1);
        engine.cycle();
        engine.turn();

        client.close(query);
        client.unfollow("Task", 1);
        engine.settle();

        assertThat(client.records("Task")).isEmpty();
        assertThat(engine.engine().status().subscriptions()).isZero();
    }

    @Test
    void aLoadPastTheLimitIsRefusedByNameAndSparesTheOthers() {
        createTasks(ROWS_PER_LOAD + 1);
        TestClient client = engine.connect("ann");
        TestQuery all = client.autoload("Task", "{}", true);
        TestQuery unlimited = client.query("Task", "{'count':false}");
        TestQuery few = client.query("Task", "{'where':{'points_lt':3}}");
        engine.settle();

        assertThat(List.of(all.error, unlimited.error))
                .allMatch(error ->
                        error.startsWith("limit_exceeded") && error.contains("liverecord.limits.rows-per-load"));
        assertThat(few.ids).isEqualTo(ids(1, 2));
        assertThat(client.records("Task")).containsOnlyKeys("1", "2");
    }

    @Test
    void subscriptionsPastTheLimitAreRefusedByName() {
        TestClient client = engine.connect("ann");
        List<TestQuery> queries =
                IntStream.range(0, 21).mapToObj(i -> client.query("Task", "{}")).toList();
        engine.settle();

        assertThat(queries.subList(0, 20)).allMatch(query -> query.ready);
        assertThat(queries.get(20).error).contains("liverecord.limits.subscriptions-per-socket");
    }

    @Test
    void largeRecordsAreReadFewAtATime() {
        String title = "x".repeat(600_000);
        IntStream.rangeClosed(1, 8).forEach(id -> create(id, task -> task.title = title));
        TestClient first = engine.connect("ann");
        first.follow("Task", 1);
        engine.settle();
        TestClient client = engine.connect("bob");
        client.autoload("Task", "{}", true);
        engine.settle();

        assertThat(client.records("Task")).hasSize(8);
        assertThat(client.takeOps()).filteredOn(op -> op.startsWith("[\"stage")).hasSizeGreaterThan(2);
    }

    @Test
    void anEndedSessionLeavesNothingBehind() {
        createTasks(3);
        remark(1, 1, "one");
        TestClient client = engine.connect("ann");
        client.query("Task", "{'where':{'done_eq':false,'remarks_body_eq':'one'},'include':['remarks']}");
        client.autoload("Task", "{}", true);
        engine.settle();
        client.disconnect();
        engine.settle();

        assertThat(engine.engine().status())
                .extracting(Status::sessions, Status::subscriptions, Status::loads)
                .containsOnly(0);
        assertThat(engine.statementsFor(() -> update(1, task -> task.points = 5)))
                .noneMatch(sql -> sql.matches("(?is).*from\\s+(task|remark).*"));
    }
}
