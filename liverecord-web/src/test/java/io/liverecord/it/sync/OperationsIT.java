package io.liverecord.it.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.sync.Purse;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import org.junit.jupiter.api.Test;

class OperationsIT extends OnServer {
    private static final String INSPECTOR = "live-record/inspector";

    @Test
    void theInspectorIsForItsRoleAlone() {
        assertThat(app().anonymous().get(INSPECTOR).status()).isEqualTo(403);
        assertThat(app().as("ops-eve", "admin").get(INSPECTOR).status()).isEqualTo(403);
    }

    @Test
    void theInspectorSaysWhyARecordDoesNotArrive() {
        Caller operator = app().as("ops", "auditor");
        operator.post("api/purses/inspected/i-open", null).ok();
        operator.post("api/purses/inspected/i-kept?keeper=ops-keeper", null).ok();
        operator.post("api/purses/elsewhere/i-other", null).ok();
        String ask = INSPECTOR + "?viewer=ops-ann&model=Purse&id=";

        assertThat(operator.get(ask + "i-open").body()).contains("no client on this node");
        try (SyncSocket client = new SyncSocket(app().as("ops-ann"), "inspected")) {
            assertThat(client.states().get(0)).containsOnlyKeys("i-open");
            assertThat(operator.get(ask + "i-open").body())
                    .contains("Visible attributes: id, coins, drawer", "has the record", "delivered", "Purse.autoload");
            assertThat(operator.get(ask + "i-kept").body())
                    .contains("the policy gives this viewer no attribute")
                    .doesNotContain("ops-keeper");
            assertThat(operator.get(ask + "i-other").body()).contains("does not match");
            assertThat(operator.get(ask + "%22%3E%3Cb%3E").body())
                    .contains("There is no such Purse", "&quot;&gt;&lt;b&gt;")
                    .doesNotContain("<b>");
        }
    }

    @Test
    void anApplicationWithNoSettingsHasMetricsAndNoInspector() {
        TestApp plain = deploy(TestWar.named("operations-plain").classes(Purse.class));
        try (plain) {
            assertThat(plain.as("ops", "auditor").get(INSPECTOR).status()).isEqualTo(404);
            assertThat(metric(plain, "Sockets")).isZero();
            try (SyncSocket refused = new SyncSocket(plain.anonymous(), "any")) {
                assertThat(refused.rawFrames()).contains("forbidden");
                assertThat(metric(plain, "Sockets")).isOne();
                assertThat(metric(plain, "Refusals")).isOne();
                assertThat(metric(plain, "LagMillis")).isNotNegative();
            }
            await().until(() -> metric(plain, "Sockets") == 0);
        }
        assertThat(metric(plain, "Sockets")).isEqualTo(-1);
    }

    private long metric(TestApp measured, String attribute) {
        String context = measured.base().getPath().replaceAll("/$", "");
        return Long.parseLong(app().anonymous()
                .get("api/jmx?context=" + context + "&attribute=" + attribute)
                .body());
    }
}
