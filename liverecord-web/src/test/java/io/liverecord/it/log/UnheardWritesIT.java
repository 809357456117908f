package io.liverecord.it.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.extra.log.InvoiceCleanup;
import io.liverecord.it.extra.log.Invoices;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.ServerLog;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The hooks into the provider work under each server's class loading, connection pool and JTA. */
class UnheardWritesIT extends OnServer {
    @Test
    void whatNoListenerHearsIsLoggedOrWarnedOf() {
        ServerLog log = ServerLog.fromNow();
        try (TestApp app = deploy(TestWar.named("log-unheard").classes(Invoices.class, InvoiceCleanup.class))) {
            await().untilAsserted(() ->
                    assertThat(log.text()).contains("Invoice changes unseen after a write through InvoiceHead"));
            assertThat(new Items(app).column("SELECT kind FROM live_record_update"))
                    .containsExactlyInAnyOrder("CREATE", "MODEL");

            assertThat(logged(app, "create"))
                    .containsExactlyInAnyOrder("CREATE Invoice 1", "CREATE Item 1", "CREATE Item 2", "CREATE Item 3");
            assertThat(logged(app, "swap"))
                    .contains("UPDATE Item 1", "UPDATE Item 2")
                    .doesNotContain("MODEL Item");
            assertThat(logged(app, "lock")).containsExactly("UPDATE Invoice 1");
            assertThat(logged(app, "bulk")).containsExactly("MODEL Item");
            assertThat(logged(app, "delete-by-id")).containsExactly("UPDATE Item 3");
            assertThat(logged(app, "remove"))
                    .containsExactlyInAnyOrder("DESTROY Invoice 1", "DESTROY Item 1", "DESTROY Item 2");
            assertThat(logged(app, "save/7")).containsExactly("CREATE Item 7");
        }
    }

    private static List<String> logged(TestApp app, String scenario) {
        Items probe = new Items(app);
        String last = probe.column("SELECT COALESCE(MAX(id), 0) FROM live_record_update")
                .get(0);
        app.anonymous().post("api/invoices/" + scenario, null).ok();
        return probe.column(
                "SELECT CONCAT_WS(' ', kind, subject, record_key) FROM live_record_update WHERE id > " + last);
    }
}
