package io.liverecord.it.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.log.LogEvents;
import io.liverecord.it.app.log.LogItem;
import io.liverecord.it.app.log.LogShelf;
import io.liverecord.it.extra.log.Ledger;
import io.liverecord.it.harness.DeploymentFailure;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.ServerLog;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Persistence units other than the usual one. */
class UnitsIT extends OnServer {
    private static final String LEDGER_SOURCE = "java:app/jdbc/ledger";

    @Test
    void webXmlPicksOneOfTwoUnitsThatShareAnXaTransaction() {
        TestWar war = TestWar.named("log-units")
                .xa()
                .dataSource(LEDGER_SOURCE, true)
                .packageOf(LogItem.class)
                .classes(Ledger.class)
                .units(
                        TestWar.unit("ledger", LEDGER_SOURCE, only(Ledger.Line.class), "create"),
                        TestWar.unit(
                                "test",
                                TestWar.DATA_SOURCE,
                                TestWar.MAPPING_FILE + only(LogItem.class, LogShelf.class),
                                "create"))
                .webXml("""
                        <persistence-unit-ref>
                          <persistence-unit-ref-name>liverecord/unit</persistence-unit-ref-name>
                          <persistence-unit-name>test</persistence-unit-name>
                        </persistence-unit-ref>
                        <persistence-context-ref>
                          <persistence-context-ref-name>liverecord/context</persistence-context-ref-name>
                          <persistence-unit-name>test</persistence-unit-name>
                        </persistence-context-ref>
                        """);
        try (TestApp app = deploy(war)) {
            Items items = new Items(app);
            long id = items.create();
            long next = items.create();
            assertThat(app.anonymous()
                            .post("api/ledger/" + id + "?fail=true", null)
                            .status())
                    .isEqualTo(400);
            app.anonymous().post("api/ledger/" + id, null).ok();

            assertThat(items.logged(id)).containsExactly("CREATE", "UPDATE");
            assertThat(items.observed(id)).containsExactly("CREATE", "UPDATE");
            assertThat(items.post(id, "number").getInt(0)).isPositive();
            assertThat(items.post(id, "transfer")).hasToString("[1,0]");
            assertThat(items.stock(next)).isEqualTo(5);

            ServerLog log = ServerLog.fromNow();
            app.anonymous()
                    .post("api/log/" + LogEvents.ECHOED + "/create", null)
                    .ok();
            items.updateByTimer(LogEvents.ECHOED);
            await().untilAsserted(
                            () -> assertThat(items.observed(LogEvents.ECHOED)).containsExactly("CREATE", "UPDATE"));
            assertThat(items.observed(LogEvents.ECHOED + 1)).containsExactly("UPDATE", "UPDATE");
            assertThat(log.text()).doesNotContain("LiveRecordComponent", "An observer of RecordsChanged failed");
        }
    }

    @Test
    void aMissingMappingFileFailsTheDeployment() {
        assertRefused("log-unmapped", "", "create", TestWar.MAPPING_FILE);
    }

    @Test
    void aMissingTableFailsTheDeployment() {
        assertRefused("log-tableless", TestWar.MAPPING_FILE, "none", "V1__live_record.sql");
    }

    private static void assertRefused(String name, String elements, String schemaAction, String fix) {
        TestWar war = TestWar.named(name)
                .classes(LogShelf.class)
                .units(TestWar.unit("test", TestWar.DATA_SOURCE, elements, schemaAction));
        assertThatThrownBy(() -> deploy(war).close())
                .isInstanceOf(DeploymentFailure.class)
                .hasMessageContaining(fix);
    }

    private static String only(Class<?>... entities) {
        return Arrays.stream(entities)
                .map(entity -> "<class>" + entity.getName() + "</class>")
                .collect(Collectors.joining("", "", "<exclude-unlisted-classes>true</exclude-unlisted-classes>"));
    }
}
