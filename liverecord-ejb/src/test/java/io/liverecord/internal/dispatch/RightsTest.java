package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Where;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.dispatch.Tracker.Membership;
import io.liverecord.internal.dispatch.Tracker.Task;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** G5 and G6. */
class RightsTest extends OnTracker {
    @Test
    void aHiddenRecordCausesNoFrameFromItsCreationToItsDeletion() {
        TestClient client = engine.connect("bob");
        client.autoload("Task", "{}", true);
        client.subscribe("Task", "{}", false);
        client.query("Task", "{'limit':5,'include':['remarks']}");
        engine.settle();
        client.takeOps();

        create(1, task -> task.draft = true);
        engine.settle();
        update(1, task -> task.points = 3);
        remark(1, 1, "hidden with its task");
        engine.settle();
        delete(Tracker.Remark.class, 1);
        delete(Task.class, 1);
        engine.settle();

        assertThat(client.takeOps()).isEmpty();
    }

    @Test
    void aChangeToAHiddenAttributeCausesNoFrameNowOrOnResume() {
        create(1, task -> task.owner = "ann");
        TestClient ann = engine.connect("ann");
        TestClient bob = engine.connect("bob");
        ann.autoload("Task", "{}", true);
        bob.autoload("Task", "{}", true);
        engine.settle();
        bob.takeOps();

        update(1, task -> task.secret = "first");
        engine.settle();
        assertThat(ann.record("Task", 1).getString("secret")).isEqualTo("first");
        assertThat(bob.takeOps()).isEmpty();

        bob.disconnect();
        update(1, task -> task.secret = "second");
        resume(bob, "bob");
        assertThat(bob.takeOps()).noneMatch(op -> op.matches("\\[\"(put|patch|match).*"));
    }

    @Test
    void askingForAHiddenRecordSaysSoButItsDeletionIsNotTold() {
        create(1, task -> task.draft = true);
        TestClient client = engine.connect("bob");
        client.follow("Task", 1);
        engine.settle();
        assertThat(client.takeOps()).contains("[\"hide\",\"Task\",1]");

        delete(Task.class, 1);
        engine.settle();
        assertThat(client.takeOps()).isEmpty();
    }

    @Test
    void aRecordLeavesWhenHiddenAndReturnsWhole() {
        createTasks(1);
        TestClient client = engine.connect("bob");
        client.subscribe("Task", "{}", true);
        engine.settle();

        update(1, task -> task.draft = true);
        engine.settle();
        assertThat(client.records("Task")).isEmpty();

        update(1, task -> task.draft = false);
        engine.settle();
        assertThat(client.record("Task", 1).getString("title")).isEqualTo("task 1");
    }

    @Test
    void anAttributeIsWithdrawn() {
        create(1, task -> {
            task.owner = "ann";
            task.secret = "hers";
        });
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        update(1, task -> task.points = 1);
        engine.settle();
        update(1, task -> task.owner = "bob");
        engine.settle();

        assertThat(client.record("Task", 1)).containsKey("title").doesNotContainKey("secret");
    }

    @Test
    void aRecordIsLeftOutOfAQueryThatUsesAnAttributeHiddenOnIt() {
        for (String owner : List.of("ann", "bobby")) {
            create(owner.length(), task -> {
                task.owner = owner;
                task.secret = "same";
            });
        }
        TestClient client = engine.connect("ann");
        TestQuery filtered = client.query("Task", "{'where':{'secret_eq':'same'}}");
        TestQuery sorted = client.query("Task", "{'sort':'secret asc'}");
        TestQuery forbidden = engine.connect(null).query("Task", "{'where':{'secret_eq':'same'}}");
        engine.settle();

        assertThat(filtered.ids).isEqualTo(ids(3));
        assertThat(sorted.ids).isEqualTo(ids(3));
        assertThat(sorted.count).isOne();
        assertThat(forbidden.error).startsWith("forbidden");
    }

    @Test
    void aPolicyThatThrowsHidesOnlyThatRecord() {
        createTasks(3);
        policy.beforeAnswer = task -> assertThat(task.points).isNotEqualTo(2);
        TestClient client = engine.connect("bob");
        client.autoload("Task", "{}", true);
        engine.settle();
        assertThat(client.records("Task")).containsOnlyKeys("1", "3");

        update(1, task -> task.points = 2);
        update(2, task -> task.points = 1);
        engine.settle();
        assertThat(client.records("Task")).containsOnlyKeys("2", "3");
    }

    @Test
    void aPolicyThatDoomsItsTransactionHidesOnlyThatRecord() {
        createTasks(3);
        FaultyStore store = new FaultyStore(log.store());
        engine = new TestEngine(log, store);
        TestClient client = engine.connect("bob");
        client.autoload("Task", "{}", true);
        engine.settle();
        policy.beforeAnswer = task -> {
            if (task.points == 13) {
                store.markRollbackOnly();
                throw new IllegalStateException("as an EJB that the policy calls would");
            }
        };

        log.write(manager -> move(manager, 1, 2, 11));
        engine.settle();
        assertThat(client.records("Task")).containsOnlyKeys("1", "3");
        assertThat(client.record("Task", 1).getInt("points")).isEqualTo(-10);

        update(2, task -> task.points = 0);
        engine.settle();
        assertThat(client.records("Task")).containsOnlyKeys("1", "2", "3");
    }

    @Test
    void membershipsGrantAndRevokeThroughTwoDependencies() {
        createTasks(2);
        remark(1, 1, "for members");
        project(1, "Apollo", 1);
        TestClient client = engine.connect("bob");
        TestQuery tasks = client.query("Task", "{'limit':1}");
        client.autoload("Remark", "{}", true);
        engine.settle();
        assertThat(tasks.ids).isEqualTo(ids(2));

        join(1, 1, "bob");
        engine.settle();
        assertThat(tasks.ids).isEqualTo(ids(1));
        assertThat(tasks.count).isEqualTo(2);
        assertThat(client.records("Remark")).containsOnlyKeys("1");

        delete(Membership.class, 1);
        engine.settle();
        assertThat(tasks.ids).isEqualTo(ids(2));
        assertThat(client.records("Task")).containsOnlyKeys("2");
        assertThat(client.records("Remark")).isEmpty();
    }

    @Test
    void anotherPersonsMembershipCausesNoFrame() {
        createTasks(2);
        project(1, "Apollo", 1);
        join(1, 1, "ann");
        TestClient client = engine.connect("bob");
        client.query("Task", "{'limit':5}");
        client.autoload("Task", "{}", true);
        engine.settle();
        client.takeOps();

        delete(Membership.class, 1);
        engine.settle();

        assertThat(client.takeOps()).isEmpty();
    }

    @Test
    void aChangeOfRightsArrivesWhole() {
        createTasks(3);
        project(1, "Apollo", 1, 2, 3);
        join(1, 1, "bob");
        TestClient client = engine.connect("bob");
        client.autoload("Task", "{}", true);
        engine.settle();
        List<Integer> held = new ArrayList<>();
        client.onCommit = () -> held.add(client.records("Task").size());

        delete(Membership.class, 1);
        update(2, task -> task.points = 9);
        engine.settle();

        assertThat(held).containsExactly(0);
    }

    @Test
    void clientsMoveOnWhereRightsChangeInEveryRound() {
        createTasks(3);
        project(1, "Apollo", 1, 2);
        join(1, 1, "ann");
        TestClient client = engine.connect("bob");
        client.autoload("Task", "{}", true);
        engine.settle();
        client.onCommit = () -> assertThat(client.records("Task").size()).isIn(1, 3);
        update(3, task -> task.points = 9);
        TestQuery added = client.query("Task", "{'limit':5}");

        for (int round = 0; round < 8; round++) {
            String person = round % 2 == 0 ? "bob" : "ann";
            log.write(manager -> manager.find(Membership.class, 1L).person = person);
            engine.cycle();
            while (engine.turn()) {
                assertThat(added.error).isNull();
            }
        }

        assertThat(client.record("Task", 3).getInt("points")).isEqualTo(9);
        assertThat(added.ready).isTrue();
    }

    @Test
    void rightsWithdrawnDuringALoadAreObeyed() {
        createTasks(1);
        project(1, "Apollo", 1);
        join(1, 1, "bob");
        TestClient client = engine.connect("bob");
        engine.settle();
        TestQuery tasks = client.query("Task", "{}");
        engine.cycle();
        engine.turn();

        delete(Membership.class, 1);
        engine.settle();

        assertThat(tasks.count).isZero();
        assertThat(client.records("Task")).isEmpty();
    }

    @Test
    void aScopeSparesThePolicyOtherRowsAndHidesThemEvenById() {
        createTasks(100);
        update(1, task -> task.owner = "ann");
        engine.settle();
        policy.scope = viewer -> Where.of("owner_eq", viewer.name());
        policy.calls.set(0);
        TestClient client = engine.connect("ann");
        TestQuery count = client.query("Task", "{'limit':0}");
        client.follow("Task", 2);
        engine.settle();

        assertThat(count.count).isOne();
        assertThat(policy.calls).hasValue(1);
        assertThat(client.records("Task")).isEmpty();

        update(2, task -> task.owner = "ann");
        engine.settle();
        assertThat(count.count).isEqualTo(2);
        assertThat(client.records("Task")).containsOnlyKeys("2");
    }

    @Test
    void aRevocationComesBeforeTheBroadcastsOfItsTransaction() {
        List<EntryKind> heard = new ArrayList<>();
        engine.signals().listen(entry -> heard.add(entry.note().kind()));

        log.write(manager -> {
            log.journal().add(new Note(EntryKind.BROADCAST, "news", null, null, "1"));
            log.publisher().disconnect("ann");
        });
        engine.settle();

        assertThat(heard).containsExactly(EntryKind.DISCONNECT, EntryKind.BROADCAST);
    }

    @Test
    void reauthorizeForgetsWhatWasWorkedOutForTheViewer() {
        createTasks(2);
        TestClient client = engine.connect("ann");
        TestQuery tasks = client.query("Task", "{'limit':5}");
        engine.settle();

        policy.scope = viewer -> Where.of("points_eq", 2);
        log.publisher().reauthorize("ann");
        engine.settle();

        assertThat(tasks.ids).isEqualTo(ids(2));
        assertThat(client.records("Task")).containsOnlyKeys("2");
    }
}
