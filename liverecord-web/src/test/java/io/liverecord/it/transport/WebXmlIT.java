package io.liverecord.it.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Where;
import io.liverecord.it.extra.ear.Crate;
import io.liverecord.it.extra.ear.CratePolicy;
import io.liverecord.it.extra.ear.Pass;
import io.liverecord.it.harness.DeploymentFailure;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.ServerLog;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import io.liverecord.test.LiveClient;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Descriptors that keep a server from looking into our jars. */
class WebXmlIT extends OnServer {
    private static final String FRAGMENTS =
            "<name>liverecord_cdi</name><name>liverecord_ejb</name><name>liverecord_web</name>";

    @Test
    void anAbsoluteOrderingThatNamesOurFragmentsWorks() {
        TestWar war = TestWar.named("ordered")
                .classes(Crate.class, Pass.class, CratePolicy.class)
                .webXml("<absolute-ordering>" + FRAGMENTS + "</absolute-ordering>");
        try (TestApp app = deploy(war);
                LiveClient client = LiveClient.connect(app.base())) {
            assertThat(app.anonymous().post("live-record/viewer", Map.of()).status())
                    .isEqualTo(200);
            assertThat(client.query("Crate", Where.all()).records()).isEmpty();
        }
    }

    @Test
    void anEmptyOneIsRefusedWithTheirNames() {
        TestWar war = TestWar.named("unordered").classes(Crate.class).webXml("""
                <absolute-ordering/>
                <persistence-unit-ref><persistence-unit-ref-name>liverecord/unit</persistence-unit-ref-name></persistence-unit-ref>
                <persistence-context-ref><persistence-context-ref-name>liverecord/context</persistence-context-ref-name></persistence-context-ref>
                """);

        assertThatThrownBy(() -> deploy(war).close())
                .isInstanceOf(DeploymentFailure.class)
                .hasMessageContaining(FRAGMENTS);
    }

    @Test
    void metadataCompleteIsRefused() {
        // Payara gives up before any code of ours has run. The manual explains its message.
        boolean isPayara = System.getProperty("arquillian.launch").startsWith("payara");
        TestWar war = TestWar.named("complete").classes(Crate.class).metadataComplete();

        assertThatThrownBy(() -> deploy(war).close())
                .isInstanceOf(DeploymentFailure.class)
                .hasMessageContaining(isPayara ? "does not contain any EJB" : "metadata-complete=");
    }

    @Test
    void aServerWithoutHealthLogsNoMissingClass() {
        ServerLog log = ServerLog.fromNow();
        deploy(TestWar.named("healthless").classes(Crate.class)).close();

        assertThat(log.text())
                .contains("LiveRecord serves")
                .doesNotContain("NoClassDefFoundError", "ClassNotFoundException");
    }
}
