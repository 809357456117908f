package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.Tracker.Membership;
import io.liverecord.internal.dispatch.Tracker.Task;
import io.liverecord.internal.sync.Cursor;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** G7, and G2 under outages. */
class ResumeTest extends OnTracker {
    @Test
    void aResumeOnAnotherNodeIsSentOnlyWhatChanged() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        TestQuery open = client.query("Task", "{'where':{'done_eq':false}}");
        engine.settle();
        client.disconnect();
        missThreeChanges();

        engine = new TestEngine(log);
        resume(client, "ann");

        assertThat(open.ids).isEqualTo(ids(3, 4));
        assertThat(client.records("Task")).containsOnlyKeys("3", "4");
        assertThat(client.takeOps())
                .contains("[\"destroy\",\"Task\",1]", "[\"release\",\"Task\",2]")
                .noneMatch(op -> op.contains("task 3"));
    }

    @Test
    void aResumeAfterPruningIsAsRight() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        TestQuery open = client.query("Task", "{'where':{'done_eq':false},'limit':10}");
        engine.settle();
        client.disconnect();
        missThreeChanges();
        prune();

        resume(client, "ann");

        assertThat(open.ids).isEqualTo(ids(3, 4));
        assertThat(client.records("Task")).containsOnlyKeys("3", "4");
    }

    @Test
    void feedsThatNeverLoadedGetWhatTheyMissedAndNoMore() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        TestQuery created = client.subscribe("Task", "{}", false);
        TestQuery changed = client.autoload("Task", "{}", false);
        engine.settle();
        client.disconnect();
        missThreeChanges();

        resume(client, "ann");

        assertThat(created.matches).isEqualTo(ids(4));
        assertThat(changed.matches).containsExactlyInAnyOrder("2", "4");
    }

    @Test
    void aFeedReloadsWhenTheLogNoLongerReachesItsCursor() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        TestQuery feed = client.subscribe("Task", "{}", false);
        engine.settle();
        client.disconnect();
        create(2, task -> {});
        prune();

        resume(client, "ann");

        assertThat(feed.matches).isEqualTo(ids(1, 2));
    }

    @Test
    void aFeedReloadsOnACursorOfAnotherLog() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        TestQuery feed = client.subscribe("Task", "{}", false);
        engine.settle();
        client.forgeCursor(new Cursor("another", client.cursor().position()));

        resume(client, "ann");

        assertThat(feed.matches).isEqualTo(ids(1));
    }

    @Test
    void aResumeObeysTodaysRightsAndViewer() {
        createTasks(2);
        update(2, task -> task.owner = "ann");
        project(1, "Apollo", 1);
        join(1, 1, "ann");
        TestClient client = engine.connect("ann");
        client.autoload("Task", "{}", true);
        engine.settle();
        client.disconnect();
        delete(Membership.class, 1);

        resume(client, "ann");
        assertThat(client.records("Task")).containsOnlyKeys("2");
        assertThat(client.record("Task", 2)).containsKey("secret");

        resume(client, "bob");
        assertThat(client.record("Task", 2)).doesNotContainKey("secret");
    }

    @Test
    void allThatAClientHasMovesOnInOneCommit() {
        createTasks(300);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        client.query("Task", "{'where':{'id_gt':1}}");
        engine.settle();
        int sum = sumOfPoints(client);
        List<Integer> sums = new ArrayList<>();
        client.onCommit = () -> sums.add(sumOfPoints(client));
        client.disconnect();
        log.write(manager -> move(manager, 1, 300, 5));

        engine = new TestEngine(log);
        client.connect(engine, engine.viewer("ann"));
        client.query("Task", "{'where':{'id_eq':300}}");
        engine.cycle();
        while (engine.turn()) {
            log.write(manager -> move(manager, 2, 299, 1));
            engine.cycle();
        }
        engine.settle();

        assertThat(sums).isNotEmpty().containsOnly(sum);
        assertThat(client.record("Task", 300).getInt("points")).isEqualTo(305);
    }

    @Test
    void changesAndLoadsOutlastAnOutage() {
        createTasks(1);
        FaultyStore store = new FaultyStore(log.store());
        engine = new TestEngine(log, store);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        TestQuery late = client.query("Task", "{}");
        update(1, task -> task.points = 15);

        store.loseReads(4);
        engine.settle();

        assertThat(client.record("Task", 1).getInt("points")).isEqualTo(15);
        assertThat(late.ids).isEqualTo(ids(1));
    }

    @Test
    void aRoundThatFailsAfterRoutingSendsNothingAndHasItsClientsResume() {
        createTasks(1);
        FaultyStore store = new FaultyStore(log.store());
        engine = new TestEngine(log, store);
        TestClient client = engine.connect("ann");
        TestQuery feed = client.autoload("Task", "{}", false);
        engine.settle();
        client.takeOps();
        update(1, task -> task.points = 15);

        store.loseEndOfNextRead();
        engine.cycle();
        assertThat(client.takeOps()).containsExactly("[\"resync\"]");

        engine.settle();
        assertThat(feed.matches).isEqualTo(ids(1));
    }

    @Test
    void aNodeWhoseLogWasPrunedUnreadSaysSoAndLosesNothing() {
        createTasks(1);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        List<String> losses = new ArrayList<>();
        engine.signals().onLoss(() -> losses.add("lost"));
        TestEngine lagging = engine;

        engine = new TestEngine(log);
        update(1, task -> task.points = 15);
        prune();
        lagging.settle();

        assertThat(losses).hasSize(1);
        assertThat(client.record("Task", 1).getInt("points")).isEqualTo(15);
    }

    private static void missThreeChanges() {
        delete(Task.class, 1);
        update(2, task -> task.done = true);
        create(4, task -> {});
    }
}
