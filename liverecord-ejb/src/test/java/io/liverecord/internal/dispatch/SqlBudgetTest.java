package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.Tracker.Task;
import io.liverecord.testing.Dbms;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** G9. */
class SqlBudgetTest extends OnTracker {
    private static final int CROWD = 40;

    @Test
    void aChangeCostsTheSameForOneViewerAsForMany() {
        createTasks(10);
        for (int id = 1; id <= 10; id++) {
            remark(id, id, "remark " + id);
        }
        Consumer<TestClient> subscriptions = client -> {
            client.follow("Task", 10);
            client.autoload("Task", "{'done_eq':false}", true);
            client.query("Task", "{'sort':'title desc','limit':2,'include':['remarks']}");
            client.query("Task", "{'where':{'remarks_body_start':'remark'},'limit':3}");
        };
        connect(1, i -> "first", subscriptions);
        List<String> forOne = engine.statementsFor(() -> update(1, task -> task.title = "y"));

        connect(CROWD, i -> "viewer " + i, subscriptions);
        List<String> forMany = engine.statementsFor(() -> update(2, task -> task.title = "z"));

        assertThat(forMany).hasSameSizeAs(forOne);
    }

    @Test
    void distinctFiltersOnOwnAttributesCostNoSql() {
        createTasks(1);
        connect(1, i -> "first", client -> client.autoload("Task", "{}", false));
        List<String> forOne = engine.statementsFor(() -> update(1, task -> task.points = 2));

        for (int i = 0; i < CROWD; i++) {
            TestClient client = engine.connect("viewer " + i);
            client.query("Task", "{'where':{'points_eq':" + i + "},'sort':'points desc','limit':5}");
            client.autoload("Task", "{'points_gt':" + i + ",'title_cont':'task'}", false);
        }
        engine.settle();

        assertThat(engine.statementsFor(() -> update(1, task -> task.points = 3)))
                .hasSameSizeAs(forOne);
    }

    @Test
    void aPolicyRunsOncePerRecordAndDistinctViewer() {
        createTasks(1);
        connect(CROWD, i -> "viewer " + i % 2, client -> {
            client.autoload("Task", "{}", true);
            client.query("Task", "{}");
        });
        policy.calls.set(0);

        update(1, task -> task.points = 2);
        engine.settle();

        assertThat(policy.calls).hasValue(2);
    }

    @Test
    void aCrowdThatLoadsTogetherSharesItsQueries() {
        createTasks(100);
        engine = new TestEngine(log);
        Consumer<TestClient> subscription = client -> client.query("Task", "{'sort':'points desc','limit':5}");
        List<String> forOne = engine.statementsFor(() -> subscription.accept(engine.connect("first")));

        engine = new TestEngine(log);
        List<String> forMany = engine.statementsFor(() -> {
            for (int i = 0; i < CROWD; i++) {
                subscription.accept(engine.connect("viewer " + i));
            }
        });

        assertThat(forMany).hasSameSizeAs(forOne);
    }

    @Test
    void fewRowsAreReadOnceUnlessOnlyTheDatabaseCanSortThem() {
        createTasks(12);
        engine.settle();
        assertThat(readsOfTasks("id asc", 2, 3)).isOne();
        assertThat(readsOfTasks("points desc", 11, 10)).isOne();
        // The NULLs are read apart in the direction in which an index has them first.
        boolean nullsAreLowest = stack.dbms() == Dbms.MARIADB;
        assertThat(readsOfTasks("title desc", 8, 7)).isEqualTo(nullsAreLowest ? 1 : 2);
        assertThat(readsOfTasks("title asc", 10, 11)).isEqualTo(nullsAreLowest ? 2 : 1);
    }

    @Test
    void includesAreLoadedWithoutAQueryPerRow() {
        createTasks(CROWD);
        for (int id = 1; id <= CROWD; id++) {
            remark(id, id, "remark");
            label(id, "label");
            project(id, "project", id);
            join(id, id, "ann");
            long key = id;
            log.write(manager -> manager.find(Task.class, key).labels.add(manager.find(Tracker.Label.class, key)));
        }
        engine.settle();
        TestClient client = engine.connect("ann");
        engine.settle();

        List<String> statements =
                engine.statementsFor(() -> client.query("Task", "{'include':['remarks','labels','project']}"));

        assertThat(List.of("Task", "Remark", "Label", "Project"))
                .allSatisfy(model -> assertThat(client.records(model)).hasSize(CROWD));
        assertThat(statements)
                .filteredOn(sql -> sql.matches("(?is).*from\\s+(task|remark|label|project|membership).*"))
                .hasSizeLessThan(CROWD / 2);
    }

    private long readsOfTasks(String sort, long... expected) {
        TestQuery window = engine.connect("ann").query("Task", "{'sort':'" + sort + "','limit':2,'offset':1}");
        List<String> statements = engine.statementsFor(() -> {});
        assertThat(window.ids).isEqualTo(ids(expected));
        return statements.stream()
                .filter(sql -> sql.matches("(?is).*from\\s+task\\s.*order by.*"))
                .count();
    }

    private void connect(int count, IntFunction<String> name, Consumer<TestClient> subscriptions) {
        for (int i = 0; i < count; i++) {
            subscriptions.accept(engine.connect(name.apply(i)));
        }
        engine.settle();
    }
}
