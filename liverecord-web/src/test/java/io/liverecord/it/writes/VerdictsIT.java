package io.liverecord.it.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import io.liverecord.it.harness.ServerLog;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** What a client needs from the server to lose no write, and to send none as the wrong person. */
class VerdictsIT extends OnServer {
    private static final String BOARDS = "live-record/records/Board";
    private static final String SYNC = "{\"channel\":\"LiveRecord::SyncChannel\",\"version\":1}";

    @Test
    void onlyAnAnswerThatSettlesAWriteIsMarked() {
        Caller ann = app().as("ann");

        assertThat(verdict(ann.post(BOARDS, Map.of("title", "marked")))).isEqualTo("201 applied");
        assertThat(verdict(ann.post(BOARDS, Map.of("title", "")))).isEqualTo("422 refused");
        assertThat(verdict(ann.post(BOARDS, "{"))).isEqualTo("400 refused");
        assertThat(verdict(ann.delete(BOARDS + "/-1"))).isEqualTo("404 refused");
        assertThat(verdict(ann.post("live-record/records/Sticker", Map.of("id", "faulty", "colour", "faulty"))))
                .isEqualTo("500 failed");
        // A redirect turns a POST into a GET, and a proxy may rewrite the address.
        assertThat(verdict(ann.get(BOARDS))).isEqualTo("405 none");
        assertThat(verdict(ann.post("live-record/elsewhere/Board", Map.of()))).isEqualTo("404 none");
    }

    @Test
    void aFailureOfTheDatabaseIsNoVerdict() {
        Caller ann = app().as("ann").with("Idempotency-Key", UUID.randomUUID().toString());
        Map<String, String> sticker = Map.of("id", "patient", "colour", "red");

        app().sql("ALTER TABLE w_sticker RENAME TO w_sticker_away");
        try {
            assertThat(verdict(ann.post("live-record/records/Sticker", sticker)))
                    .isEqualTo("500 none");
        } finally {
            app().sql("ALTER TABLE w_sticker_away RENAME TO w_sticker");
        }
        assertThat(verdict(ann.post("live-record/records/Sticker", sticker))).isEqualTo("201 applied");
    }

    @Test
    void aWriteIsAppliedOnlyAsItsAuthor() {
        Caller ann = app().as("ann");
        String author = tagOf(ann);
        Map<String, String> board = Map.of("title", "by ann alone");

        for (Caller other : new Caller[] {app().as("bob"), app().anonymous()}) {
            Reply reply = other.with("LiveRecord-Author", author).post(BOARDS, board);
            assertThat(verdict(reply)).isEqualTo("401 none");
            assertThat(reply.body())
                    .contains("\"viewer\":\"" + tagOf(other) + "\"")
                    .doesNotContain(author);
        }
        ann.with("LiveRecord-Author", author).post(BOARDS, board).ok();
        assertThat(app().sql("SELECT owner FROM w_board WHERE title = 'by ann alone'"))
                .hasToString("[[\"ann\"]]");
    }

    @Test
    void aReceiptIsShownToItsAuthorAlone() {
        String key = UUID.randomUUID().toString();
        Caller ann = app().as("ann").with("Idempotency-Key", key);
        Caller bob = app().as("bob").with("Idempotency-Key", key);

        assertThat(ann.post("live-record/receipt/Board", Map.of()).status()).isEqualTo(204);
        Reply written = ann.post(BOARDS, Map.of("title", "receipted")).ok();
        assertThat(ann.post("live-record/receipt/Board", Map.of()).body()).isEqualTo(written.body());
        assertThat(bob.post("live-record/receipt/Board", Map.of()).status()).isEqualTo(204);
        assertThat(app().as("ann").post("live-record/receipt/Board", Map.of()).status())
                .isEqualTo(400);
    }

    @Test
    void aBatchMeantForAnotherViewerIsIgnoredUntilTheClientStartsAgain() {
        Caller bob = app().as("bob");
        try (CableSocket socket = bob.cable()) {
            socket.subscribe(SYNC);
            socket.perform(SYNC, hello(tagOf(app().as("ann")), -1));
            socket.perform(SYNC, "{\"action\":\"sync\",\"ops\":[[\"follow\",\"Board\",[-2]],[\"end\"]]}");
            socket.perform(SYNC, hello(tagOf(bob), -3));

            StringBuilder heard = new StringBuilder();
            socket.awaitMessage(
                    SYNC,
                    message -> heard.append(message).indexOf("\"commit\"") >= 0 && heard.indexOf("followed") >= 0);
            assertThat(heard.toString())
                    .contains(
                            "[\"viewer\",\"" + tagOf(bob) + "\"]",
                            "[\"orderings\",\"Board\",{",
                            "[\"followed\",\"Board\",[-3]]")
                    .doesNotContain("-1]", "-2]");
        }
    }

    @Test
    void aRefusedOriginIsLoggedAndIsNoVerdict() {
        ServerLog log = ServerLog.fromNow();
        Reply reply = app().as("ann").with("Origin", "http://unlisted.example").post(BOARDS, Map.of("title", "x"));

        assertThat(verdict(reply)).isEqualTo("403 none");
        await().atMost(PATIENCE).until(() -> log.text().contains("http://unlisted.example"));
    }

    private static String hello(String viewer, int id) {
        return "{\"action\":\"sync\",\"viewer\":\"" + viewer + "\","
                + "\"ops\":[[\"hello\",null,\"c\"],[\"open\",1,{\"kind\":\"query\",\"model\":\"Board\",\"where\":{\"id\":0}}],[\"follow\",\"Board\",["
                + id + "]],[\"end\"]]}";
    }

    private static String tagOf(Caller caller) {
        return caller.post("live-record/viewer", Map.of()).ok().object().getString("viewer");
    }

    private static String verdict(Reply reply) {
        return reply.status() + " "
                + reply.headers().firstValue("LiveRecord-Verdict").orElse("none");
    }
}
