package io.liverecord.it.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.log.LogItem;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestDatabase;
import io.liverecord.it.harness.TestWar;
import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The database fails a commit, or drops every connection of a pool that does not validate. */
class RecoveryIT extends OnServer {
    private static final String OTHERS =
            " FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";

    @Test
    void theLogGoesOnThePoolStaysWholeAndUndeployingEndsTheListening() {
        boolean postgres = TestDatabase.isPostgres();
        long threadsBefore = listeningThreads();
        try (TestApp app = deploy(TestWar.named("log-recovery")
                .packageOf(LogItem.class)
                .setting("liverecord.log.poll-interval", "100ms"))) {
            Items items = new Items(app);
            for (int round = 0; round < 2; round++) {
                await().untilAsserted(
                                () -> assertThat(listeningThreads()).isEqualTo(threadsBefore + (postgres ? 1 : 0)));
                // A transfer within a snapshot leaves the pool with several connections.
                long from = items.create();
                items.create();
                items.post(from, "transfer");
                app.sql(
                        postgres
                                ? "SELECT pg_terminate_backend(pid, 5000)" + OTHERS
                                : "SELECT ABORT_SESSION(session_id) FROM information_schema.sessions"
                                        + " WHERE session_id <> SESSION_ID()");

                app.sql(
                        "INSERT INTO live_record_update (transaction_name, kind, subject) VALUES ('t', 'MODEL', 'LogItem')");
                await().untilAsserted(() -> assertThat(unnumbered(items)).isEmpty());
                await().untilAsserted(items::create);
                if (postgres) {
                    await().untilAsserted(() ->
                            assertThat(items.column("SELECT query" + OTHERS)).containsOnlyOnce("LISTEN live_record"));
                }
            }
            int free = TestDatabase.POOL_SIZE - (postgres ? 1 : 0);
            assertThat(items.post(free, "connections").getInt(0)).isEqualTo(free);
        }
        await().untilAsserted(() -> assertThat(listeningThreads()).isEqualTo(threadsBefore));
    }

    @Test
    void theDispatcherOutlivesACommitThatFails() {
        Items items = new Items(app());
        String failure = "api/harness/failing-commit?url="
                + URLEncoder.encode(app().database().url(), UTF_8);
        app().anonymous().post(failure, null).ok();
        items.create();
        await().untilAsserted(() ->
                assertThat(app().anonymous().get(failure).ok().body()).isEqualTo("false"));

        items.create();
        await().untilAsserted(() -> assertThat(unnumbered(items)).isEmpty());
    }

    private static List<String> unnumbered(Items items) {
        return items.column("SELECT kind FROM live_record_update WHERE log_position IS NULL");
    }

    private static long listeningThreads() {
        return new Items(app()).get(0, "listening").getInt(0);
    }
}
