package io.liverecord.internal.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.scale.Office.Issue;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** A window costs what its page costs, and a count what it was asked to. */
class WindowTest extends OnOffice {
    private static final int MANY = ROWS_PER_LOAD + 1_000;

    @Test
    void anUncountedWindowReadsAndKeepsAboutItsPageForEverySort() {
        project(1, 1, MANY);
        log.sql("UPDATE Issue SET points = id % 2");
        OfficeOracle oracle = new OfficeOracle("all");
        Map<String, String> sorts = Map.of(
                "modified desc", "i.modified DESC",
                "title", "i.title, i.id",
                "due desc", "i.due IS NULL, i.due DESC, i.id",
                "project_id, id desc", "i.id DESC");

        sorts.forEach((sort, order) -> {
            engine = new TestEngine(log);
            policy.calls.set(0);
            TestQuery page = open("all", "{'sort':'" + sort + "','limit':5,'count':false}");

            assertThat(page.ids).isEqualTo(oracle.issues("TRUE", order).subList(0, 5));
            assertThat(page.count).as("no count is sent").isEqualTo(-1);
            assertThat(policy.calls.get()).isLessThan(50);
            assertThat(engine.keptKeys()).isLessThan(50);
        });
    }

    @Test
    void rowsThatLeaveAreReplacedWithoutAPauseAndRowsThatEnterDoNotPileUp() {
        project(1, 1, MANY);
        TestQuery page = open("all", PAGE);

        for (int first = MANY; first > MANY - 400; first -= 80) {
            int top = first;
            assertThat(reloadsAfter(() -> log.write(manager ->
                            LongStream.range(0, 80).forEach(i -> manager.find(Issue.class, top - i).modified = 0))))
                    .isZero();
            assertThat(page.ids).isEqualTo(ids(top - 80, top - 81, top - 82, top - 83, top - 84));
        }
        for (int round = 0; round < 5; round++) {
            long from = 1 + 80L * round;
            log.write(manager -> LongStream.range(from, from + 80)
                    .forEach(id -> manager.find(Issue.class, id).modified = MANY + id));
            engine.settle();
        }

        assertThat(page.ids).isEqualTo(ids(400, 399, 398, 397, 396));
        assertThat(engine.keptKeys()).isLessThan(100);
    }

    @Test
    void aChangeBehindAnUncountedWindowAsksNoPolicyAndSendsNothing() {
        project(1, 1, MANY);
        TestClient client = engine.connect("all");
        client.query("Issue", PAGE);
        engine.settle();
        client.takeOps();

        reloadsAfter(() -> update(7, issue -> issue.points = 0));

        assertThat(policy.calls).hasValue(0);
        assertThat(client.takeOps()).isEmpty();
    }

    @Test
    void textIsPlacedByOneStatementForAllQueriesAndWithoutReadingTheTable() {
        project(1, 1, MANY);
        List<TestQuery> pages = IntStream.range(0, 8)
                .mapToObj(
                        i -> open("all", "{'where':{'modified_gt':" + i + "},'sort':'title','limit':3,'count':false}"))
                .toList();

        List<String> statements = engine.statementsFor(() -> update(900, issue -> issue.title = "a"));

        assertThat(pages).allMatch(page -> page.ids.get(0).equals("900"));
        assertThat(statements)
                .filteredOn(sql -> sql.matches("(?is).*from\\s+issue.*order by.*"))
                .singleElement()
                .matches(sql -> sql.matches("(?is).*id in\\s*\\(.*"));
    }

    @Test
    void aResumeAndALongerWindowReadAboutTheirPage() {
        project(1, 1, MANY);
        TestClient client = engine.connect("all");
        TestQuery page = client.query("Issue", PAGE);
        engine.settle();
        client.disconnect();
        delete(Issue.class, MANY);
        policy.calls.set(0);

        client.connect(engine, engine.viewer("all"));
        TestQuery longer = client.query("Issue", "{'sort':'modified desc','limit':10,'count':false}");
        engine.settle();

        assertThat(page.ids).startsWith("" + (MANY - 1)).hasSize(5);
        assertThat(longer.ids).hasSize(10);
        assertThat(policy.calls.get()).isLessThan(40);
    }

    @Test
    void aWindowWhoseListingIsSlowIsRefilledByALoaderWhileOthersMoveOn() {
        project(1, 1, 500);
        engine = new TestEngine(log, log.store(), Duration.ZERO);
        TestQuery slow = open("all", PAGE);
        TestQuery other = open("all!", "{'sort':'id','limit':1,'count':false}");
        log.write(manager -> {
            LongStream.rangeClosed(421, 500).forEach(id -> manager.find(Issue.class, id).modified = 0);
            manager.remove(manager.find(Issue.class, 1L));
        });
        log.pool().takeStatements();

        engine.cycle();

        assertThat(log.pool().takeStatements()).noneMatch(sql -> sql.matches("(?is).*from\\s+issue.*order by.*"));
        assertThat(other.ids).isEqualTo(ids(2));
        assertThat(slow.ids).startsWith("500");
        engine.settle();
        assertThat(slow.ids).isEqualTo(ids(420, 419, 418, 417, 416));
    }

    @Test
    void aNumberCountsUpToItself() {
        project(1, 1, 11);
        TestQuery ten = open("all", "{'limit':2,'count':10}");
        assertThat(List.of(ten.count, ten.countIsExact)).containsExactly(10, false);

        update(11, issue -> issue.points = 0);
        engine.settle();
        assertThat(List.of(ten.count, ten.countIsExact)).containsExactly(10, true);

        delete(Issue.class, 1);
        engine.settle();
        assertThat(List.of(ten.count, ten.countIsExact)).containsExactly(9, true);
    }

    @Test
    void tooManyRowsToCountGiveALowerBoundThatTellsNothingOfHiddenOnes() {
        project(1, 1, MANY);
        log.sql("UPDATE Issue SET points = id % 3");
        policy.calls.set(0);

        TestQuery page = open("all", "{'sort':'id desc','limit':3}");
        TestQuery alone = open("all!", "{'limit':0}");

        assertThat(page.ids).isEqualTo(ids(4_000, 3_998, 3_997));
        assertThat(List.of(page, alone)).allMatch(query -> query.count == 100 && !query.countIsExact);
        assertThat(policy.calls.get()).isLessThan(300);
        assertThat(engine.keptKeys()).isLessThan(600);
    }

    @Test
    void aWindowBehindTooManyHiddenRowsIsRefusedAndACountBehindThemIsCutShort() {
        project(1, 1, MANY);
        log.sql("UPDATE Issue SET points = 0 WHERE id > 3");
        TestClient client = engine.connect("all");

        TestQuery last = client.query("Issue", "{'sort':'id desc','limit':1,'count':false}");
        TestQuery first = client.query("Issue", "{'limit':2}");
        engine.settle();

        assertThat(last.error).startsWith("limit_exceeded").contains("liverecord.limits.rows-per-load");
        assertThat(first.ids).isEqualTo(ids(1, 2));
        assertThat(List.of(first.count, first.countIsExact)).containsExactly(2, false);
    }

    @Test
    void whereTheScopeDecidesACountLoadsOnlyTheWindowAndStaysExact() {
        project(1, 1, 2_500);
        project(2, 2_501, 2_600);
        join(1, 1, "member!");
        policy.calls.set(0);

        TestQuery page = open("member!", "{'where':{'points_gt':0},'sort':'modified desc','limit':2,'offset':700}");
        TestQuery byPath = open("public!", "{'where':{'project_name_eq':'project 2'},'limit':0}");

        assertThat(page.ids).isEqualTo(ids(1_800, 1_799));
        assertThat(List.of(page.count, byPath.count)).containsExactly(2_500, 100);
        assertThat(policy.calls).hasValue(2);

        delete(Issue.class, 5);
        update(2_600, issue -> issue.project = null);
        engine.settle();
        assertThat(List.of(page.count, byPath.count)).containsExactly(2_499, 99);
        assertThat(page.countIsExact).isTrue();
    }

    @Test
    void anAnnotationsListsAreCountedWithoutLoadingARecord() {
        IntStream.rangeClosed(1, 3).forEach(id -> project(id, id, id));
        TestQuery projects = engine.connect("all").query("Project", "{'limit':0}");

        List<String> statements = engine.statementsFor(() -> {});

        assertThat(projects.count).isEqualTo(3);
        assertThat(statements).noneMatch(sql -> sql.toLowerCase(Locale.ROOT).contains("archived"));
    }

    @Test
    void anAttributeThatTheScopeDoesNotPromiseIsStillJudgedOnEachRecord() {
        project(1, 1, 10);
        project(2, 11, 30);
        IntStream.rangeClosed(1, 3).forEach(id -> join(id, 1, "someone " + id));

        assertThat(open("all!", "{'where':{'secret_eq':'secret'},'limit':0}").count)
                .isEqualTo(10);
    }

    @Test
    void aLongerWindowOfACountedQueryDoesNotCountAgain() {
        project(1, 1, 2_000);
        open("all", "{'limit':5}");
        policy.calls.set(0);

        TestQuery longer = open("all", "{'limit':10}");

        assertThat(longer.count).isEqualTo(2_000);
        assertThat(policy.calls).hasValue(10);
    }
}
