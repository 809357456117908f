package io.liverecord.it.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.it.app.harness.HarnessNote;
import io.liverecord.it.app.harness.HarnessNotes;
import io.liverecord.it.extra.harness.Broken;
import io.liverecord.it.extra.harness.Echo;
import java.time.Instant;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** What the other tests take for granted about a server. */
class HarnessIT extends OnServer {
    @Test
    void callersHaveTheirNamesAndRoles() {
        assertThat(whoIs(app().anonymous())).isEqualTo("nobody");
        assertThat(whoIs(app().as("ann"))).isEqualTo("ann");
        assertThat(whoIs(app().as("bob", "admin"))).isEqualTo("bob, admin");
        assertThat(whoIs(app().bearer("cy", Instant.now().plusSeconds(600), "admin")))
                .isEqualTo("cy, admin");
        // On an open URL Liberty goes on as nobody, and the others answer 401.
        assertThat(app().bearer("too-late", Instant.EPOCH)
                        .get("api/harness/caller")
                        .body())
                .doesNotContain("too-late");
    }

    @Test
    void aSessionLastsUntilSignOut() {
        Caller caller = app().signIn("promoted");
        assertThat(whoIs(caller)).isEqualTo("promoted");
        app().setRoles("promoted", "admin");
        assertThat(whoIs(caller)).isEqualTo("promoted, admin");
        caller.signOut();
        assertThat(whoIs(caller)).isEqualTo("nobody");
    }

    @Test
    void theDataSourceJoinsTransactionsAndRecordsStatements() {
        assertThat(app().statementsDuring(() ->
                        app().anonymous().post("api/harness-notes/kept", null).ok()))
                .filteredOn(sql -> sql.toLowerCase(Locale.ROOT).startsWith("insert into harness_note"))
                .hasSize(1);
        assertThat(app().anonymous()
                        .post("api/harness-notes/lost?fail=true", null)
                        .status())
                .isEqualTo(400);
        assertThat(app().sql("SELECT body FROM harness_note")).hasToString("[[\"kept\"]]");
    }

    @Test
    void aFurtherWarServesUntilItIsClosed() {
        TestApp extra =
                deploy(TestWar.named("harness-extra").xa().classes(HarnessNote.class, HarnessNotes.class, Echo.class));
        try (extra) {
            extra.anonymous().post("api/harness-notes/extra", null).ok();
            assertThat(extra.sql("SELECT body FROM harness_note")).hasToString("[[\"extra\"]]");
            try (CableSocket socket = extra.anonymous().socket("echo")) {
                socket.send("{\"type\":\"echo\"}");
                socket.awaitType("echo");
            }
        }
        assertThat(extra.anonymous().get("api/harness/caller").status()).isEqualTo(404);
    }

    @Test
    void aRefusedWarReportsTheReason() {
        assertThatThrownBy(() -> deploy(TestWar.named("harness-broken").classes(HarnessNote.class, Broken.class)))
                .isInstanceOf(DeploymentFailure.class)
                .hasMessageContaining("broken on purpose");
    }

    private static String whoIs(Caller caller) {
        var answer = caller.get("api/harness/caller").object();
        return answer.getString("name", "nobody") + (answer.getBoolean("admin", false) ? ", admin" : "");
    }
}
