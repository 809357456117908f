package io.liverecord.internal.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.RecordPolicy;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.scale.Office.Issue;
import io.liverecord.internal.scale.Office.Membership;
import io.liverecord.internal.scale.Office.Project;
import io.liverecord.testing.Dbms;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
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
abstract class OnOffice {
    static final int CHANGES_PER_ROUND = 100;
    static final int ROWS_PER_LOAD = 3_000;
    static final String PAGE = "{'sort':'modified desc','limit':5,'count':false}";

    static Office.IssuePolicy policy;
    static TestLog log;

    @Parameter
    Stack stack;

    TestEngine engine;

    @BeforeParameterizedClassInvocation
    static void open(Stack stack) {
        policy = new Office.IssuePolicy();
        policy.projectsOf = name -> column("SELECT project_id FROM Membership WHERE person = '" + name + "'").stream()
                .map(Long::valueOf)
                .toList();
        log = unit(stack, policy, Map.of()).open();
    }

    @AfterParameterizedClassInvocation
    static void close() {
        log.close();
    }

    static TestLog.Builder unit(Stack stack, RecordPolicy<Issue> policy, Map<String, String> further) {
        Map<String, String> settings = new HashMap<>(further);
        settings.put("liverecord.limits.changes-per-round", "" + CHANGES_PER_ROUND);
        settings.put("liverecord.limits.rows-per-load", "" + ROWS_PER_LOAD);
        return TestLog.on(
                        stack,
                        Office.Team.class,
                        Office.Seat.class,
                        Office.Person.class,
                        Project.class,
                        Membership.class,
                        Issue.class,
                        Office.Reply.class)
                .policies(policy, new Office.ReplyPolicy())
                .settings(settings);
    }

    @BeforeEach
    void start() {
        log.sql("""
                DELETE FROM Reply; DELETE FROM Issue; DELETE FROM Membership; DELETE FROM watcher; DELETE FROM Project;
                DELETE FROM Person; DELETE FROM Seat; DELETE FROM Team""");
        log.factory().getCache().evictAll();
        policy.beforeAnswer = viewer -> {};
        engine = new TestEngine(log);
    }

    /** A project whose issues have these ids, one point each, and were modified in the order of their ids. */
    void project(long id, int firstIssue, int lastIssue) {
        log.sql("INSERT INTO Project (id, name, archived) VALUES (" + id + ", 'project " + id + "', FALSE)");
        log.sql("INSERT INTO Issue (id, project_id, title, points, modified, due, secret) SELECT n, " + id
                + ", 'issue ' || (n * 7919 % 10007), 1, n, NULLIF(n % 50, 0), 'secret' FROM "
                + stack.dbms().numbers(firstIssue, lastIssue));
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

    static void update(long issue, Consumer<Issue> change) {
        log.write(manager -> change.accept(manager.find(Issue.class, issue)));
    }

    static void delete(Class<?> entity, long id) {
        log.write(manager -> manager.remove(manager.find(entity, id)));
    }

    static List<String> ids(long... ids) {
        return LongStream.of(ids).mapToObj(Long::toString).toList();
    }

    /** The first column of a query's result, read past JPA. */
    static List<String> column(String sql) {
        try (Connection connection = log.pool().dataSource().getConnection();
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<String> values = new ArrayList<>();
            while (result.next()) {
                values.add(result.getString(1));
            }
            return values;
        } catch (SQLException failure) {
            throw new IllegalStateException(failure);
        }
    }

    TestQuery open(String viewer, String options) {
        TestQuery query = engine.connect(viewer).query("Issue", options);
        engine.settle();
        assertThat(query.error).isNull();
        return query;
    }

    /** Runs one round after the change. @return how many sessions it left to the loaders */
    int reloadsAfter(Runnable change) {
        change.run();
        policy.calls.set(0);
        policy.askedFor.clear();
        engine.cycle();
        return engine.engine().status().loads();
    }
}
