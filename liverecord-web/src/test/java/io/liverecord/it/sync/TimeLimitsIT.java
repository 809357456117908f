package io.liverecord.it.sync;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Where;
import io.liverecord.it.extra.limits.Report;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestDatabase;
import io.liverecord.it.harness.TestWar;
import io.liverecord.test.LiveClient;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The refusal comes only once the statement has ended, so it shows that this server's pool lets us stop one. */
class TimeLimitsIT extends OnServer {
    @Test
    void aStatementPastItsLimitIsRefusedByName() {
        try (TestApp slow = deploy(war("statement-time").setting("liverecord.limits.statement-time", "3s"))) {
            assertRefusedAlone(slow, "liverecord.limits.statement-time");
        }
    }

    @Test
    void aLoadPastItsLimitIsCancelledAndShownInTheInspector() {
        // Payara hides H2's own connection, so there a statement always runs to its own limit.
        TestWar war = war("load-time")
                .setting("liverecord.limits.load-time", "5s")
                .setting("liverecord.limits.statement-time", TestDatabase.isPostgres() ? "10m" : "8s")
                .setting("liverecord.inspector.role", "auditor");
        try (TestApp slow = deploy(war)) {
            assertRefusedAlone(slow, "liverecord.limits.load-time");

            assertThat(slow.as("ops", "auditor").get("live-record/inspector").body())
                    .contains(
                            "Report where heading is null order by id",
                            "stopped",
                            "CREATE INDEX l_report_heading ON l_report (heading, id)");
        }
    }

    private static TestWar war(String name) {
        String endless = TestDatabase.isPostgres()
                ? "SELECT 1 FROM pg_sleep(600)"
                : "SELECT 1 FROM SYSTEM_RANGE(1, 1000000000000) WHERE MOD(X, 2) > 5";
        return TestWar.named(name).packageOf(Report.class).setting("endless.sql", endless);
    }

    private static void assertRefusedAlone(TestApp slow, String setting) {
        String patient = "Basic " + Base64.getEncoder().encodeToString("patient:".getBytes(UTF_8));
        Where where = Where.of("heading_null", true);
        try (LiveClient waiting =
                        LiveClient.connect(slow.base(), Map.of("Authorization", patient), Duration.ofMinutes(1));
                LiveClient other = LiveClient.connect(slow.base())) {
            assertThatThrownBy(() -> waiting.query("Report", where)).hasMessageContainingAll("refused", setting);
            assertThat(other.query("Report", where).records()).hasSize(1);
        }
    }
}
