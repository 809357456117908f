package io.liverecord.internal.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.scale.Office.Membership;
import io.liverecord.internal.scale.Office.Project;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScopeOnlyPolicyTest {
    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_POSTGRES", "HIBERNATE_POSTGRES"})
    void anotherMembersLeavingReadsNoIssueEvenIfItCannotBeTraced(Stack stack) {
        try (TestLog log = OnOffice.unit(stack, new IssuePolicy(), Map.of()).open()) {
            log.sql("""
                    CREATE INDEX ON issue (project_id, modified DESC, id);
                    CREATE INDEX ON membership (person);
                    CREATE INDEX ON membership (project_id);
                    INSERT INTO project (id, archived) VALUES (1, FALSE), (2, FALSE);
                    INSERT INTO membership (id, project_id, person) VALUES (1, 1, 'ann');
                    INSERT INTO issue (id, project_id, points, modified)
                    SELECT n, 1 + n % 2, 1, n FROM generate_series(1, 2000) n""");
            TestEngine engine = new TestEngine(log);
            TestQuery page = engine.connect("ann").query("Issue", "{'sort':'modified desc','limit':2}");
            TestQuery anonymous = engine.connect(null).query("Issue", "{'limit':2}");
            engine.settle();
            assertThat(page.ids).containsExactly("2000", "1998");
            assertThat(List.of(page.count, anonymous.count)).containsExactly(1_000, 0);

            log.sql("INSERT INTO membership (id, project_id, person) VALUES (2, 1, 'bob')");
            assertThat(engine.statementsFor(
                            () -> log.write(manager -> manager.remove(manager.find(Membership.class, 2L)))))
                    .noneMatch(sql -> sql.matches("(?is).*from\\s+issue.*"));

            log.write(manager -> manager.find(Membership.class, 1L).project = manager.find(Project.class, 2L));
            engine.settle();
            assertThat(page.ids).containsExactly("1999", "1997");
        }
    }
}
