package io.liverecord.internal.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.log.TestPool;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What PostgreSQL makes of each provider's SQL, on 60,000 issues with the indexes that any team would make. */
class PlanTest {
    private static final String PAGE = "'limit':20,'count':false}";

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_POSTGRES", "HIBERNATE_POSTGRES"})
    void aPageReadsItsTableOnceAndThroughAnIndex(Stack stack) throws SQLException {
        try (TestLog log =
                OnOffice.unit(stack, new Office.IssuePolicy(), Map.of()).open()) {
            log.sql("""
                    INSERT INTO Project (id, name, archived) SELECT n, 'project ' || n, FALSE FROM generate_series(1, 30) n;
                    INSERT INTO Membership (id, project_id, person) SELECT n, n, 'member ' || n FROM generate_series(1, 29) n;
                    INSERT INTO Person (name) VALUES ('watcher');
                    INSERT INTO watcher (project_id, person) VALUES (1, 'watcher');
                    INSERT INTO Issue (id, project_id, title, points, modified, due)
                    SELECT n, 1 + n % 30, md5(n::text), 1, n * 7919::bigint % 60013, n FROM generate_series(1, 60000) n;
                    INSERT INTO Reply (id, issue_id) SELECT n, 2 * n FROM generate_series(1, 30000) n;
                    CREATE INDEX ON Issue (project_id, modified DESC, id);
                    CREATE INDEX ON Issue (project_id, id);
                    CREATE INDEX ON Issue (modified DESC, id);
                    CREATE INDEX ON Issue (due);
                    CREATE INDEX ON Issue (title);
                    CREATE INDEX ON Reply (issue_id);
                    ANALYZE""");
            Map<String, String> pages = Map.of(
                    "member 1", "{'sort':'modified desc',",
                    "watcher", "{'sort':'modified desc',",
                    "orphans", "{'sort':'modified desc',",
                    "public", "{'sort':'modified desc',",
                    "all 1", "{'sort':'due desc',",
                    "all 2", "{'sort':'title',",
                    "all 3", "{'sort':'project_id',",
                    "java", "{'where':{'replies_id_gt':0},'sort':'modified desc',");
            log.sql("UPDATE Membership SET person = 'java' WHERE id > 1");

            for (Map.Entry<String, String> page : pages.entrySet()) {
                TestEngine engine = new TestEngine(log);
                TestQuery query = engine.connect(page.getKey()).query("Issue", page.getValue() + PAGE);
                log.pool().takeQueries();
                engine.settle();
                TestPool.Query listing = log.pool().takeQueries().stream()
                        .filter(each -> each.sql().matches("(?is).*from\\s+.*issue\\b.*order by.*"))
                        .findFirst()
                        .orElseThrow();

                String plan = explain(log, listing);
                String what = page + "\n" + listing.sql() + "\n" + plan;
                assertThat(query.error).as(what).isNull();
                assertThat(plan.split(" on issue\\b(?!_)", -1)).as(what).hasSize(2);
                assertThat(plan).as(what).containsPattern("Index (Only )?Scan (Backward )?using \\w+ on issue");
                assertThat(plan).as(what).doesNotContainPattern("(?<!Incremental) Sort  \\(");
            }
        }
    }

    private static String explain(TestLog log, TestPool.Query query) throws SQLException {
        try (Connection connection = log.pool().connect();
                PreparedStatement statement = connection.prepareStatement("EXPLAIN " + query.sql())) {
            for (Map.Entry<Integer, Object> value : query.values().entrySet()) {
                statement.setObject(value.getKey(), value.getValue());
            }
            StringJoiner plan = new StringJoiner("\n");
            try (ResultSet lines = statement.executeQuery()) {
                while (lines.next()) {
                    plan.add(lines.getString(1));
                }
            }
            return plan.toString();
        }
    }
}
