package io.liverecord.internal.dispatch;

import io.liverecord.Where;
import io.liverecord.internal.dispatch.Tracker.Label;
import io.liverecord.internal.dispatch.Tracker.Membership;
import io.liverecord.internal.dispatch.Tracker.Project;
import io.liverecord.internal.dispatch.Tracker.Remark;
import io.liverecord.internal.dispatch.Tracker.Task;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.testing.Dbms;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a class on both providers and both databases, with empty tables and a new engine for each test. */
@ParameterizedClass
@MethodSource(Stack.SELECTED)
@Tag(Dbms.CONTRACT)
abstract class OnTracker {
    static final int CHANGES_PER_ROUND = 50;
    static final int ROWS_PER_LOAD = 400;

    static Tracker.TaskPolicy policy;
    static TestLog log;

    @Parameter
    Stack stack;

    TestEngine engine;

    @BeforeParameterizedClassInvocation
    static void open(Stack stack) {
        policy = new Tracker.TaskPolicy();
        log = Tracker.open(
                stack,
                policy,
                Map.of(
                        "liverecord.limits.changes-per-round", "" + CHANGES_PER_ROUND,
                        "liverecord.limits.rows-per-load", "" + ROWS_PER_LOAD,
                        "liverecord.limits.subscriptions-per-socket", "20"));
    }

    @AfterParameterizedClassInvocation
    static void close() {
        log.close();
    }

    @BeforeEach
    void start() {
        log.sql("""
                DELETE FROM task_label; DELETE FROM task_tag; DELETE FROM Remark; DELETE FROM Task;
                DELETE FROM Membership; DELETE FROM Project; DELETE FROM Label""");
        log.factory().getCache().evictAll();
        log.signIn(null);
        policy.beforeAnswer = task -> {};
        policy.scope = viewer -> Where.all();
        engine = new TestEngine(log);
    }

    static List<String> ids(long... ids) {
        return LongStream.of(ids).mapToObj(Long::toString).toList();
    }

    static Task task(long id, int points) {
        Task task = new Task();
        task.id = id;
        task.title = "task " + id;
        task.points = points;
        return task;
    }

    static void create(long id, Consumer<Task> details) {
        Task task = task(id, 0);
        details.accept(task);
        log.persist(task);
    }

    /** Tasks 1 to {@code count}, each with its id as its points, in one transaction. */
    static void createTasks(int count) {
        log.write(manager -> LongStream.rangeClosed(1, count).forEach(id -> manager.persist(task(id, (int) id))));
    }

    static void update(long id, Consumer<Task> change) {
        log.write(manager -> change.accept(manager.find(Task.class, id)));
    }

    static void delete(Class<?> entity, long id) {
        log.write(manager -> manager.remove(manager.find(entity, id)));
    }

    static void move(EntityManager manager, long from, long to, int points) {
        manager.find(Task.class, from).points -= points;
        manager.find(Task.class, to).points += points;
    }

    static void remark(long id, long task, String body) {
        log.write(manager -> {
            Remark remark = new Remark();
            remark.id = id;
            remark.body = body;
            remark.task = manager.find(Task.class, task);
            manager.persist(remark);
        });
    }

    static void label(long id, String name) {
        Label label = new Label();
        label.id = id;
        label.name = name;
        log.persist(label);
    }

    static void project(long id, String name, long... tasks) {
        log.write(manager -> {
            Project project = new Project();
            project.id = id;
            project.name = name;
            manager.persist(project);
            LongStream.of(tasks).forEach(task -> manager.find(Task.class, task).project = project);
        });
    }

    static void join(long id, long project, String person) {
        log.write(manager -> {
            Membership membership = new Membership();
            membership.id = id;
            membership.person = person;
            membership.project = manager.find(Project.class, project);
            manager.persist(membership);
        });
    }

    static int sumOfPoints(TestClient client) {
        return client.records("Task").values().stream()
                .mapToInt(task -> task.getInt("points"))
                .sum();
    }

    /** Prunes all that has been written. */
    void prune() {
        engine.settle();
        log.storeAfter(Duration.ofDays(2)).prune();
    }

    void resume(TestClient client, String name) {
        client.takeOps();
        client.connect(engine, engine.viewer(name));
        engine.settle();
    }
}
