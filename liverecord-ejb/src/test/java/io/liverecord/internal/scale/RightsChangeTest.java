package io.liverecord.internal.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.scale.Office.Membership;
import io.liverecord.internal.scale.Office.Project;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A change of rights pauses and judges again only for the viewers whose records it can affect. */
class RightsChangeTest extends OnOffice {
    private final Map<String, TestQuery> pages = new HashMap<>();

    /** Members 1 to 3 are in project 1, and members 4 to 6 in project 2. Each project is larger than a round. */
    @BeforeEach
    void gather() {
        project(1, 1, 1_000);
        project(2, 1_001, 2_000);
        for (int n = 1; n <= 6; n++) {
            join(n, n <= 3 ? 1 : 2, "member " + n);
            pages.put("member " + n, open("member " + n, PAGE));
        }
    }

    @Test
    void aLeaverAloneIsPausedAndOnlyTheirProjectIsJudgedAgain() {
        assertThat(reloadsAfter(() -> delete(Membership.class, 1))).isOne();

        assertThat(policy.askedFor).containsOnly("member 2", "member 3");
        assertThat(policy.calls.get()).isLessThan(20);
        engine.settle();
        assertThat(pages.get("member 1").ids).isEmpty();
        assertThat(pages.get("member 2").ids).hasSize(5);
    }

    @Test
    void theMembershipsOfSomeoneWhoIsNotConnectedPauseNobody() {
        List<Runnable> changes = List.of(
                () -> join(9, 1, "absent"),
                () -> log.write(manager -> manager.find(Membership.class, 9L).revoked = "yes"),
                () -> log.write(manager -> manager.find(Membership.class, 9L).person = "away"),
                () -> delete(Membership.class, 9));

        for (Runnable change : changes) {
            assertThat(reloadsAfter(change)).isZero();
            assertThat(policy.askedFor).containsOnly("member 1", "member 2", "member 3");
        }
    }

    @Test
    void peopleWhoseNamesDifferOnlyInCaseEachGetTheirOwnProjects() {
        TestQuery lower = open("member x", PAGE);
        TestQuery upper = open("member X", PAGE);
        TestQuery stranger = open("member ẍ", PAGE);

        log.sql("INSERT INTO Membership (id, project_id, person) VALUES (8, 1, 'member x'), (9, 2, 'member X')");
        log.publisher().changed(Membership.class, List.of(8L, 9L));
        engine.settle();

        assertThat(lower.ids).startsWith("1000");
        assertThat(upper.ids).startsWith("2000");
        assertThat(stranger.ids).isEmpty();
    }

    @Test
    void aMovedMembershipReachesBothProjectsOnANodeThatDidNotWriteIt() {
        TestClient stayer = engine.connect("member 2");
        stayer.query("Issue", PAGE);
        engine.settle();
        assertThat(stayer.record("Issue", 1_000)).containsKey("secret");

        log.sql("UPDATE Membership SET project_id = 2 WHERE id = 1");
        log.publisher().changed(Membership.class, List.of(1L));
        new TestEngine(log).settle();

        assertThat(reloadsAfter(() -> {})).isOne();
        assertThat(stayer.record("Issue", 1_000)).doesNotContainKey("secret");
        engine.settle();
        assertThat(pages.get("member 1").ids).startsWith("2000");
    }

    @Test
    void renamingALargeProjectJudgesOnlyItsOpenWindows() {
        assertThat(reloadsAfter(() -> log.write(manager -> manager.find(Project.class, 2L).name = "renamed")))
                .isZero();

        assertThat(policy.askedFor).containsOnly("member 4", "member 5", "member 6");
        assertThat(policy.calls).hasValue(3 * 5);
    }

    @Test
    void renamingALargeProjectDoesNotCountAgainWhereTheScopeDecides() {
        join(9, 2, "member!");
        TestQuery counted = open("member!", "{'limit':5}");

        assertThat(reloadsAfter(() -> log.write(manager -> manager.find(Project.class, 2L).name = "renamed")))
                .isZero();
        assertThat(counted.count).isEqualTo(1_000);
    }

    @Test
    void aChangeOfRightsCostsTheSameStatementsForAnyNumberOfViewers() {
        join(8, 1, "absent");
        join(9, 1, "absent too");
        engine.settle();
        List<String> forFew = engine.statementsFor(() -> delete(Membership.class, 8));

        for (int n = 10; n < 50; n++) {
            join(n, 1 + n % 2, "member " + n);
            engine.connect("member " + n).query("Issue", PAGE);
        }
        engine.settle();

        assertThat(engine.statementsFor(() -> delete(Membership.class, 9))).hasSameSizeAs(forFew);
    }

    @Test
    void aCrowdOfDifferentViewersLooksUpItsScopesTogether() {
        for (int n = 10; n < 50; n++) {
            join(n, 1, "member " + n);
        }
        engine.settle();

        List<String> statements = engine.statementsFor(() -> IntStream.range(10, 50)
                .forEach(n -> engine.connect("member " + n).query("Issue", PAGE)));

        assertThat(statements).hasSizeLessThan(40);
    }

    @Test
    void aPolicyWithoutAScopeIsJudgedAgainWithoutAPause() {
        join(9, 2, "java");
        TestQuery page = open("java", PAGE);

        assertThat(reloadsAfter(() -> log.write(manager -> manager.find(Membership.class, 1L).revoked = "yes")))
                .isZero();
        delete(Membership.class, 9);
        engine.settle();

        assertThat(page.ids).isEmpty();
    }

    @Test
    void aScopeThatThePolicyReadsFromTheMembershipsFollowsThem() {
        TestQuery page = open("dao", PAGE);

        join(9, 1, "dao");
        engine.settle();
        assertThat(page.ids).startsWith("1000");

        delete(Membership.class, 9);
        engine.settle();
        assertThat(page.ids).isEmpty();
    }

    @Test
    void aMembershipThatWasInsertedPastTheLogStillRevokes() {
        log.sql("INSERT INTO Membership (id, project_id, person) VALUES (9, 2, 'java')");
        TestClient client = engine.connect("java");
        client.follow("Issue", 1_500);
        engine.settle();
        assertThat(client.records("Issue")).hasSize(1);

        delete(Membership.class, 9);
        engine.settle();

        assertThat(client.records("Issue")).isEmpty();
    }

    @Test
    void aLoadSendsNothingThatWasWrittenAfterItsViewerLeft() {
        TestClient leaver = engine.connect("member 1");
        engine.settle();
        leaver.query("Issue", PAGE);
        engine.cycle();
        delete(Membership.class, 1);
        update(1_000, issue -> issue.title = "afterwards");

        engine.turn();
        engine.settle();

        assertThat(leaver.takeOps()).noneMatch(op -> op.contains("afterwards"));
    }

    @Test
    void aLookupWithTooManyIdsStaysAPathAndStillRevokes() {
        log.sql("INSERT INTO Project (id, name, archived) SELECT id + 10, 'empty', FALSE FROM Issue");
        log.sql("INSERT INTO Membership (id, project_id, person) SELECT id + 100, id, 'member 9' FROM Project");
        TestQuery page = open("member 9", PAGE);
        assertThat(page.ids).startsWith("2000");

        delete(Membership.class, 102);
        engine.settle();

        assertThat(page.ids).startsWith("1000");
    }
}
