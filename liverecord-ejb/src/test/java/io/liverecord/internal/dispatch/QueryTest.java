package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.Tracker.Label;
import io.liverecord.internal.dispatch.Tracker.Project;
import io.liverecord.internal.dispatch.Tracker.Remark;
import io.liverecord.internal.dispatch.Tracker.Task;
import org.junit.jupiter.api.Test;

/** Windows, counts, paths, includes and named scopes. */
class QueryTest extends OnTracker {
    @Test
    void rowsEnterMoveAndLeaveAWindow() {
        createTasks(5);
        TestClient client = engine.connect("ann");
        TestQuery top = client.query("Task", "{'sort':'points desc','limit':2,'offset':1}");
        engine.settle();
        assertThat(top.ids).isEqualTo(ids(4, 3));

        update(1, task -> task.points = 9);
        engine.settle();
        assertThat(top.ids).isEqualTo(ids(5, 4));

        update(4, task -> task.points = 6);
        engine.settle();
        assertThat(top.ids).isEqualTo(ids(4, 5));

        delete(Task.class, 1);
        engine.settle();
        assertThat(top.ids).isEqualTo(ids(5, 3));
        assertThat(top.count).isEqualTo(4);
        assertThat(client.records("Task")).containsOnlyKeys("3", "5");
    }

    @Test
    void aWindowRefillsPastAnyNumberOfHiddenRows() {
        log.write(manager -> {
            for (int id = 1; id <= 300; id++) {
                Task task = task(id, id);
                task.draft = id > 2 && id < 299;
                manager.persist(task);
            }
        });
        TestClient client = engine.connect("ann");
        TestQuery first = client.query("Task", "{'sort':'points asc','limit':2}");
        engine.settle();

        delete(Task.class, 1);
        engine.settle();

        assertThat(first.ids).isEqualTo(ids(2, 299));
        assertThat(first.count).isEqualTo(3);
    }

    @Test
    void aRowDeletedPastTheLogDoesNotEnterAWindow() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        TestQuery first = client.query("Task", "{'limit':1}");
        engine.settle();

        log.sql("DELETE FROM Task WHERE id = 2");
        delete(Task.class, 1);
        engine.settle();

        assertThat(first.ids).isEqualTo(ids(3));
        assertThat(first.count).isOne();
    }

    @Test
    void leavingAQueryIsNoDestroyAndAFollowedRecordStays() {
        createTasks(2);
        TestClient client = engine.connect("ann");
        TestQuery open = client.query("Task", "{'where':{'done_eq':false}}");
        client.follow("Task", 1);
        engine.settle();

        update(1, task -> task.done = true);
        update(2, task -> task.done = true);
        engine.settle();
        assertThat(open.ids).isEmpty();
        assertThat(client.records("Task")).containsOnlyKeys("1");
        assertThat(client.takeOps()).noneMatch(op -> op.contains("destroy"));

        update(2, task -> task.done = false);
        engine.settle();
        assertThat(client.record("Task", 2).getString("title")).isEqualTo("task 2");
    }

    @Test
    void aRecordIsFreedWithTheLastQueryThatHoldsIt() {
        createTasks(2);
        TestClient client = engine.connect("ann");
        TestQuery both = client.query("Task", "{}");
        TestQuery one = client.query("Task", "{'limit':1}");
        engine.settle();

        client.close(both);
        engine.settle();
        assertThat(client.records("Task")).containsOnlyKeys("1");

        client.close(one);
        engine.settle();
        assertThat(client.records("Task")).isEmpty();
    }

    @Test
    void aCountAloneSendsNoRows() {
        createTasks(3);
        TestClient client = engine.connect("ann");
        TestQuery count = client.query("Task", "{'limit':0}");
        engine.settle();
        update(1, task -> task.draft = true);
        engine.settle();

        assertThat(count.count).isEqualTo(2);
        assertThat(client.takeOps()).noneMatch(op -> op.contains("Task"));
    }

    @Test
    void aChangeToARelatedRowMovesRowsInAndOut() {
        createTasks(2);
        project(1, "Apollo", 1);
        join(1, 1, "ann");
        remark(1, 1, "urgent");
        TestClient client = engine.connect("ann");
        TestQuery byProject = client.query("Task", "{'where':{'project_name_eq':'Gemini'}}");
        TestQuery byRemark = client.query("Task", "{'where':{'remarks_body_eq':'urgent'}}");
        engine.settle();

        log.write(manager -> manager.find(Project.class, 1L).name = "Gemini");
        log.write(manager -> manager.find(Remark.class, 1L).task = manager.find(Task.class, 2L));
        engine.settle();
        assertThat(byProject.ids).isEqualTo(ids(1));
        assertThat(byRemark.ids).isEqualTo(ids(2));

        delete(Remark.class, 1);
        engine.settle();
        assertThat(byRemark.ids).isEmpty();
    }

    @Test
    void namedScopesTakeArgumentsAndNoticeAbsence() {
        createTasks(2);
        update(1, task -> task.owner = "ann");
        update(2, task -> task.owner = "ann");
        remark(1, 1, "seen");
        TestClient client = engine.connect("ann");
        TestQuery mine = client.query("Task", "{'scope':{'mine':[2]}}");
        TestQuery unremarked = client.query("Task", "{'scope':{'unremarked':[]}}");
        TestQuery unknown = client.query("Task", "{'scope':{'mien':[]}}");
        engine.settle();
        assertThat(mine.ids).isEqualTo(ids(2));
        assertThat(unremarked.ids).isEqualTo(ids(2));
        assertThat(unknown.error).startsWith("bad_request").contains("mine");

        delete(Remark.class, 1);
        engine.settle();
        assertThat(unremarked.ids).isEqualTo(ids(1, 2));
    }

    @Test
    void includesFollowReparentingAndTheWindow() {
        createTasks(2);
        remark(1, 1, "one");
        remark(2, 2, "two");
        TestClient client = engine.connect("ann");
        client.query("Task", "{'sort':'points asc','limit':1,'include':['remarks']}");
        engine.settle();
        assertThat(client.records("Remark")).containsOnlyKeys("1");

        log.write(manager -> manager.find(Remark.class, 1L).task = manager.find(Task.class, 2L));
        engine.settle();
        assertThat(client.records("Remark")).isEmpty();

        update(2, task -> task.points = 0);
        engine.settle();
        assertThat(client.records("Remark")).containsOnlyKeys("1", "2");
    }

    @Test
    void nestedManyToManyIncludesObeyEachPolicy() {
        createTasks(3);
        label(1, "red");
        update(3, task -> task.draft = true);
        TestClient client = engine.connect("ann");
        client.query("Task", "{'where':{'id_eq':1},'include':['labels.tasks']}");
        engine.settle();

        log.write(manager -> {
            for (long id = 1; id <= 3; id++) {
                manager.find(Task.class, id).labels.add(manager.find(Label.class, 1L));
            }
        });
        engine.settle();
        assertThat(client.records("Label")).containsOnlyKeys("1");
        assertThat(client.records("Task")).containsOnlyKeys("1", "2");

        update(1, task -> task.labels.clear());
        engine.settle();
        assertThat(client.records("Label")).isEmpty();
        assertThat(client.records("Task")).containsOnlyKeys("1");
    }

    @Test
    void anUnknownIncludeIsRefusedWithTheNearestName() {
        TestQuery query = engine.connect("ann").query("Task", "{'include':['project.memberships']}");
        TestQuery misspelt = engine.connect("ann").query("Task", "{'include':['remark']}");
        engine.settle();

        assertThat(query.error).startsWith("bad_request");
        assertThat(misspelt.error).contains("Did you mean \"remarks\"?");
    }
}
