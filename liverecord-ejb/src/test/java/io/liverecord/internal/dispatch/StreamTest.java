package io.liverecord.internal.dispatch;

import static io.liverecord.internal.dispatch.TestClient.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.capture.OptimisticRequest;
import io.liverecord.internal.dispatch.Tracker.Task;
import io.liverecord.internal.log.LocalTransactions.Transaction;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Feeds and followed records on a live connection: G1, G2 and G4. */
class StreamTest extends OnTracker {
    @Test
    void subscribeDeliversOnlyNewMatchesAndThenFollowsThem() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        TestQuery feed = client.subscribe("Task", "{'done_eq':false}", false);
        engine.settle();

        update(1, task -> task.points = 7);
        create(2, task -> task.done = false);
        create(3, task -> task.done = true);
        engine.settle();
        update(2, task -> task.done = true);
        update(3, task -> task.done = false);
        engine.settle();

        assertThat(feed.matches).isEqualTo(ids(2));
        assertThat(client.records("Task")).containsOnlyKeys("2");
        assertThat(client.record("Task", 2).getBoolean("done")).isTrue();
    }

    @Test
    void autoloadDeliversWhatComesToMatch() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        TestQuery feed = client.autoload("Task", "{'points_gt':2}", true);
        engine.settle();
        update(1, task -> task.points = 9);
        update(2, task -> task.points = 0);
        engine.settle();

        assertThat(feed.matches).isEqualTo(ids(3, 1));
        assertThat(client.records("Task")).containsOnlyKeys("1", "3");
    }

    @Test
    void followingShowsWhatWasCommittedBeforeItAndWhatIsGone() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1, 99);
        engine.settle();

        assertThat(client.record("Task", 1).getString("title")).isEqualTo("task 1");
        assertThat(client.takeOps()).contains("[\"destroy\",\"Task\",99]", "[\"followed\",\"Task\",[1,99]]");
    }

    @Test
    void anUnfollowedRecordIsReleasedAndFallsSilent() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        client.unfollow("Task", 1);
        engine.settle();
        client.takeOps();
        update(1, task -> task.points = 5);
        engine.settle();

        assertThat(client.records("Task")).isEmpty();
        assertThat(client.takeOps()).isEmpty();
    }

    @Test
    void aLaterChangeCarriesOnlyTheChangedAttributes() {
        create(1, task -> task.title = "x".repeat(1_000));
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        update(1, task -> task.points = 1);
        engine.settle();
        client.takeOps();
        update(1, task -> task.points = 2);
        engine.settle();

        assertThat(client.takeOps().get(0)).startsWith("[\"patch\"").endsWith("{\"id\":1,\"points\":2}]");
        update(1, task -> task.title = "x".repeat(999) + "y");
        engine.settle();
        assertThat(client.record("Task", 1).getString("title")).endsWith("y");
    }

    @Test
    void aChangeToACollectionAloneArrives() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        update(1, task -> task.tags.add("urgent"));
        engine.settle();

        assertThat(client.record("Task", 1).get("tags")).isEqualTo(json("['urgent']"));
    }

    @Test
    void nothingOfATransactionThatRollsBackIsSent() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        client.autoload("Task", "{}", true);
        engine.settle();
        client.takeOps();

        try (Transaction doomed = log.begin()) {
            doomed.run(manager -> manager.persist(task(2, 0)))
                    .run(manager -> manager.find(Task.class, 1L).points = 9)
                    .prepare();
            engine.settle();
        }
        engine.settle();

        assertThat(client.takeOps()).isEmpty();
    }

    @Test
    void aTransactionThatLoggedFirstAndCommitsLastArrivesAfterAResume() {
        TestClient client = engine.connect("ann");
        TestQuery feed = client.subscribe("Task", "{}", false);
        engine.settle();

        try (Transaction slow = log.begin()) {
            slow.run(manager -> manager.persist(task(1, 0))).prepare();
            create(2, task -> {});
            engine.settle();
            client.disconnect();
            slow.commit();
        }
        engine.settle();
        resume(client, "ann");

        assertThat(feed.matches).isEqualTo(ids(2, 1));
    }

    @Test
    void aCommitBetweenNumberingAndReadingIsNotSeenByHalves() {
        createTasks(3);
        FaultyStore store = new FaultyStore(log.store());
        engine = new TestEngine(log, store);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1, 2, 3);
        engine.settle();
        List<Integer> sums = new ArrayList<>();
        client.onCommit = () -> sums.add(sumOfPoints(client));

        log.write(manager -> move(manager, 1, 2, 10));
        store.beforeNextRead(() -> log.write(manager -> move(manager, 2, 3, 100)));
        engine.settle();

        assertThat(sums).containsExactly(6);
        assertThat(client.record("Task", 3).getInt("points")).isEqualTo(103);
    }

    @Test
    void aCommitDuringARoundIsNotSeenByHalves() {
        createTasks(2);
        FaultyStore store = new FaultyStore(log.store());
        engine = new TestEngine(log, store);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1, 2);
        engine.settle();
        List<Integer> sums = new ArrayList<>();
        client.onCommit = () -> sums.add(sumOfPoints(client));

        update(1, task -> task.title = "renamed");
        store.afterNextEntries(() -> log.write(manager -> move(manager, 1, 2, 100)));
        engine.settle();
        engine.settle();

        assertThat(sums).containsExactly(3, 3);
    }

    @Test
    void aBulkTransactionArrivesWhole() {
        int count = 3 * CHANGES_PER_ROUND;
        createTasks(count);
        TestClient client = engine.connect("ann");
        client.autoload("Task", "{}", true);
        TestQuery top = client.query("Task", "{'sort':'points desc','limit':2}");
        TestQuery news = client.subscribe("Task", "{}", false);
        engine.settle();
        int sum = sumOfPoints(client);
        client.onCommit = () -> assertThat(sumOfPoints(client)).isEqualTo(sum);

        log.write(manager -> {
            for (long id = 2; id <= count; id++) {
                move(manager, id, 1, 1);
            }
            manager.persist(task(1_000, 0));
        });
        engine.cycle();
        log.write(manager -> move(manager, 2, 3, 1_000));
        engine.settle();

        assertThat(top.ids).isEqualTo(ids(3, 1));
        assertThat(top.count).isEqualTo(count + 1);
        assertThat(news.matches).isEqualTo(ids(1_000));
    }

    @Test
    void changingAWholeModelSendsOnlyWhatDiffers() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        client.autoload("Task", "{}", true);
        engine.settle();
        client.takeOps();

        log.sql("UPDATE Task SET points = 20 WHERE id = 2; DELETE FROM Task WHERE id = 3");
        log.publisher().changed(Task.class);
        engine.settle();

        assertThat(sumOfPoints(client)).isEqualTo(21);
        assertThat(client.takeOps()).noneMatch(op -> op.contains("task 1")).contains("[\"destroy\",\"Task\",3]");
    }

    @Test
    void aWritersReceiptComesInTheCommitOfItsChangeAndAfterAResume() {
        TestClient ann = engine.connect("ann");
        TestClient bob = engine.connect("bob");
        engine.settle();
        log.signIn("ann");

        log.journal().add(new Note(EntryKind.RECEIPT, "test-client", "1", "Task", "test-client.1"));
        engine.settle();
        assertThat(ann.takeOps()).contains("[\"wrote\",\"test-client.1\",\"Task\",1]");
        assertThat(bob.takeOps()).isEmpty();

        ann.disconnect();
        log.journal().add(new Note(EntryKind.RECEIPT, "test-client", "2", "Task", "test-client.2"));
        engine.settle();
        resume(ann, "ann");
        assertThat(ann.takeOps())
                .filteredOn(op -> op.contains("wrote"))
                .hasSize(1)
                .allMatch(op -> op.contains("client.2"));
    }

    @Test
    void aMarkedRequestIsNamedToItsCallerAloneAndOnlyWhileItRuns() {
        TestClient ann = engine.connect("ann");
        TestClient bob = engine.connect("bob");
        engine.settle();
        log.signIn("ann");

        assertThat(OptimisticRequest.begin("test-client.7", () -> null)).isTrue();
        try {
            log.publisher().changed(Task.class, List.of(1L));
        } finally {
            OptimisticRequest.end();
        }
        engine.settle();
        assertThat(ann.takeOps()).contains("[\"committed\",\"test-client.7\"]");
        assertThat(bob.takeOps()).isEmpty();

        log.publisher().changed(Task.class, List.of(1L));
        engine.settle();
        assertThat(ann.takeOps()).isEmpty();
    }

    @Test
    void broadcastsComeOnceAndInOrderEvenInAFlood() {
        List<String> heard = new ArrayList<>();
        engine.signals().listen(entry -> heard.add(entry.note().payload()));
        List<String> sent = new ArrayList<>();
        for (int i = 0; i < 2 * CHANGES_PER_ROUND + 1; i++) {
            sent.add("" + i);
        }

        log.write(manager ->
                sent.forEach(text -> log.journal().add(new Note(EntryKind.BROADCAST, "news", null, null, text))));
        engine.settle();
        engine.settle();

        assertThat(heard).isEqualTo(sent);
    }
}
