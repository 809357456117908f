package io.liverecord.internal.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.internal.dispatch.FaultyStore;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.testing.Dbms;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Nothing runs away: not a statement, not a policy, and not the loads of one viewer. */
@Tag(Dbms.CONTRACT)
class TimeLimitTest {
    /** The table of replies is replaced with a view whose rows never come. */
    private static final String ENDLESS = "{'where':{'replies_id_gt':0},'limit':1,'count':false}";

    private static final String PAGE = "{'limit':1,'count':false}";

    private final Office.IssuePolicy policy = new Office.IssuePolicy();
    private final ExecutorService loaders = Executors.newCachedThreadPool();
    private TestLog log;
    private TestEngine engine;

    @AfterEach
    void close() throws Exception {
        loaders.shutdown();
        assertThat(loaders.awaitTermination(60, TimeUnit.SECONDS)).isTrue();
        log.close();
    }

    @ParameterizedTest
    @MethodSource(Stack.SELECTED)
    void aStatementPastItsLimitRefusesItsQueryByNameAndSparesTheOthers(Stack stack) {
        open(stack, "liverecord.limits.statement-time", "1s");
        TestClient client = engine.connect("java");
        TestQuery slow = client.query("Issue", ENDLESS);
        TestQuery sameClient = client.query("Project", PAGE);
        TestQuery other = engine.connect("all").query("Issue", PAGE);

        engine.settle();

        assertThat(slow.error).startsWith("limit_exceeded").contains("liverecord.limits.statement-time");
        assertThat(List.of(sameClient, other)).allMatch(query -> query.ids.equals(List.of("1")));
        assertThat(log.pool().lentCount()).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_POSTGRES", "HIBERNATE_POSTGRES"})
    void aScopeWhoseOwnStatementRunsOutOfTimeIsRefusedAlone(Stack stack) {
        open(stack, "liverecord.limits.statement-time", "1s");
        FaultyStore store = new FaultyStore(log.store());
        engine = new TestEngine(log, store);
        policy.projectsOf = name -> store.runInSnapshot("SELECT id FROM Reply");
        TestQuery other = engine.connect("all").query("Issue", PAGE);
        TestQuery slow = engine.connect("dao").query("Issue", PAGE);

        engine.settle();

        assertThat(slow.error).startsWith("limit_exceeded").contains("liverecord.limits.statement-time");
        assertThat(other.ids).containsExactly("1");
    }

    @ParameterizedTest
    @MethodSource(Stack.SELECTED)
    void theLimitDoesNotStayOnAPooledConnection(Stack stack) throws SQLException {
        open(stack, "liverecord.limits.statement-time", "1s");
        String limit = stack.dbms().statementLimit();

        try (Connection lastUsed = log.pool().dataSource().getConnection();
                Statement statement = lastUsed.createStatement();
                ResultSet result = statement.executeQuery(limit)) {
            assertThat(result.next()).isTrue();
            assertThat(result.getString(1)).isEqualTo("0");
        }
    }

    @ParameterizedTest
    @MethodSource(Stack.SELECTED)
    void aLoadPastItsLimitIsStoppedInItsPolicyAndListedWithoutValues(Stack stack) {
        open(stack, "liverecord.limits.load-time", "2s");
        policy.beforeAnswer =
                viewer -> LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        TestQuery slow = engine.connect("all").query("Issue", "{'where':{'title_not_eq':'zebra'},'sort':'due desc'}");

        await().atMost(Duration.ofSeconds(60)).pollInSameThread().until(() -> {
            engine.cycle();
            runWatched(loaders.submit(engine.engine().loader()::takeTurn));
            return slow.error != null;
        });

        assertThat(slow.error).startsWith("limit_exceeded").contains("liverecord.limits.load-time");
        assertThat(policy.calls.get()).isLessThan(100);
        assertThat(engine.engine().loader().slowQueries().list())
                .singleElement()
                .satisfies(entry -> {
                    assertThat(entry.shape()).isEqualTo("Issue where title <> ? order by due desc, id, counted");
                    assertThat(entry.index()).isEqualTo("CREATE INDEX issue_due ON Issue (due DESC, id)");
                    assertThat(entry.rowsRead()).isEqualTo(200);
                    assertThat(entry.timedOut()).isTrue();
                });
    }

    @ParameterizedTest
    @MethodSource(Stack.SELECTED)
    void aStatementIsCancelledWhenItsClientLeaves(Stack stack) {
        open(stack, "liverecord.limits.statement-time", "10m");
        TestClient client = engine.connect("java");
        engine.settle();
        client.query("Issue", ENDLESS);
        Future<?> turn = startStuckTurn();

        client.disconnect();
        engine.cycle();
        runWatched(turn);

        engine.settle();
        assertThat(log.pool().lentCount()).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = "HIBERNATE_POSTGRES")
    void oneViewersSlowLoadsLeaveLoadersForOthers(Stack stack) {
        open(stack, "liverecord.limits.statement-time", "10m");
        List<TestClient> tabs =
                Stream.generate(() -> engine.connect("java")).limit(3).toList();
        engine.settle();
        List<Future<?>> turns = new ArrayList<>();
        for (TestClient tab : tabs.subList(0, 2)) {
            tab.query("Issue", ENDLESS);
            turns.add(startStuckTurn());
        }

        tabs.get(2).query("Issue", ENDLESS);
        TestQuery other = engine.connect("all").query("Issue", PAGE);
        await().pollInSameThread().until(() -> {
            engine.cycle();
            engine.turn();
            return other.ready;
        });

        assertThat(engine.turn()).as("the third tab waits").isFalse();
        assertThat(turns).noneMatch(Future::isDone);
        tabs.forEach(TestClient::disconnect);
        engine.cycle();
        turns.forEach(this::runWatched);
    }

    private void open(Stack stack, String setting, String value) {
        log = OnOffice.unit(stack, policy, Map.of(setting, value)).open();
        log.sql("INSERT INTO Project (id, name, archived) VALUES (1, 'project', FALSE)");
        log.sql("INSERT INTO Issue (id, project_id, title, points, modified) SELECT n, 1, 'issue', 1, n FROM "
                + stack.dbms().numbers(1, 200));
        log.sql("DROP TABLE Reply");
        log.sql("CREATE VIEW Reply AS SELECT id, id AS issue_id FROM Issue WHERE EXISTS (SELECT 1 "
                + stack.dbms().never() + ")");
        engine = new TestEngine(log);
    }

    /** Has another thread take the next turn, and waits until that is in the statement that never ends. */
    private Future<?> startStuckTurn() {
        engine.cycle();
        log.pool().takeStatements();
        Future<?> turn = loaders.submit(engine.engine().loader()::takeTurn);
        await().atMost(Duration.ofSeconds(60))
                .until(() -> log.pool().takeStatements().stream().anyMatch(sql -> sql.matches("(?is).*\\breply\\b.*")));
        return turn;
    }

    /** Does the watchdog's work until the turn has ended. */
    private void runWatched(Future<?> turn) {
        await().atMost(Duration.ofSeconds(60)).until(() -> {
            engine.engine().loader().cancelOverdue();
            return turn.isDone();
        });
    }
}
