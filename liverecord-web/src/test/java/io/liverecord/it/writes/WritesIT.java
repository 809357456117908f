package io.liverecord.it.writes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import io.liverecord.it.harness.ServerLog;
import jakarta.json.JsonObject;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WritesIT extends OnServer {
    private static final String RECORDS = "live-record/records/";
    private static final String BOARDS = RECORDS + "Board";
    private static final String CARDS = RECORDS + "Card";
    private static final String STICKERS = RECORDS + "Sticker";

    private Caller ann;
    private Caller bob;

    @BeforeEach
    void signIn() {
        ann = app().as("ann");
        bob = app().as("bob");
    }

    @Test
    void theOwnerCreatesChangesAndDestroys() {
        Reply created = ann.post(BOARDS, Map.of("title", "plans", "budget", 1.5, "labels", List.of("b", "a")));
        long id = idOf(created);

        assertThat(created.status()).isEqualTo(201);
        assertThat(created.body()).contains("\"budget\":\"1.50\"", "\"labels\":[\"a\",\"b\"]", "\"owner\":\"ann\"");
        assertThat(ann.patch(board(id), "{\"id\":" + id + ",\"budget\":null,\"labels\":[\"c\"]}")
                        .ok()
                        .body())
                .contains("\"budget\":null", "\"labels\":[\"c\"]", "\"title\":\"plans\"");
        card(id);
        assertThat(ann.delete(board(id)).ok().body()).isEqualTo("{\"id\":" + id + ",\"record\":null}");
        assertThat(count("w_board WHERE id = " + id)).isZero();
        assertRefused(ann.delete(board(id)), 404, "not_found");
    }

    @Test
    void writesAreOffUntilAPolicyAllowsThem() {
        assertRefused(ann.post(RECORDS + "Poster", Map.of("caption", "x")), 403, "not a WritePolicy");
        assertRefused(ann.delete(RECORDS + "Poster/1"), 403, "not a WritePolicy");
        assertRefused(ann.post(RECORDS + "HarnessNote", Map.of()), 404, "There is no model");
        assertRefused(app().anonymous().post(BOARDS, Map.of("title", "x")), 403, "You may not create");
        assertRefused(app().anonymous().post(CARDS, Map.of("front", "x")), 403, "You may not create");
        assertThat(ann.get(BOARDS).status()).isEqualTo(405);
    }

    @Test
    void rightsAreCheckedBeforeAndAfterTheChange() {
        long id = create(ann, Map.of("title", "mine"));

        assertRefused(bob.patch(board(id), Map.of("title", "taken")), 403, "You may not change");
        assertRefused(bob.delete(board(id)), 403, "You may not destroy");
        assertRefused(ann.patch(board(id), Map.of("title", "dear", "budget", 100)), 403, "You may not change");
        // Allowed as sent, but not as the column rounds it.
        assertRefused(ann.patch(board(id), Map.of("title", "dear", "budget", "99.999")), 403, "You may not change");
        assertRefused(ann.patch(board(id), Map.of("owner", "bob")), 403, "\"owner\":[\"is not writable\"]");
        assertRefused(ann.patch(board(id), Map.of("id", id + 1)), 403, "\"id\":[\"is not writable\"]");
        assertRefused(ann.post(CARDS, Map.of("id", 77)), 403, "\"id\":[\"is not writable\"]");
        assertThat(count("w_board WHERE title = 'mine' AND owner = 'ann' AND id = " + id))
                .isOne();
    }

    @Test
    void rightsAreJudgedOnTheDatabaseNotOnACache() {
        long board = create(ann, Map.of("title", "handed over"));
        long card = card(board);
        ann.get("api/boards/" + board + "/cards").ok();
        app().sql("UPDATE w_board SET owner = 'bob' WHERE id = " + board);

        assertRefused(ann.patch(CARDS + "/" + card, Map.of("front", "x")), 403, "You may not change");
        bob.patch(CARDS + "/" + card, Map.of("front", "x")).ok();
    }

    @Test
    void aRecordOutsideTheScopeIsHiddenAndCannotBeWritten() {
        long id = create(ann, Map.of("title", "old"));

        assertThat(ann.patch(board(id), Map.of("archived", true)).object().isNull("record"))
                .isTrue();
        assertRefused(ann.patch(board(id), Map.of("archived", false)), 403, "You may not change");
    }

    @Test
    void aLinkToAHiddenRecordIsRefusedLikeOneToNoRecord() {
        long hidden = create(bob, Map.of("title", "secret", "hidden", true));
        long open = create(bob, Map.of("title", "open"));
        long card = card(create(ann, Map.of("title", "own")));
        Reply toNothing = ann.post(CARDS, Map.of("board_id", -1));

        assertRefused(toNothing, 403, "\"board_id\":[\"must name a record that you can see\"]");
        assertThat(ann.post(CARDS, Map.of("board_id", hidden)).body()).isEqualTo(toNothing.body());
        assertThat(ann.patch(CARDS + "/" + card, Map.of("board_id", hidden)).body())
                .isEqualTo(toNothing.body());
        assertRefused(ann.patch(CARDS + "/" + card, Map.of("board_id", open)), 403, "You may not change");
    }

    @Test
    void aChildMovesAndGoesThoughItsParentCascadesToIt() {
        long first = create(ann, Map.of("title", "first"));
        long second = create(ann, Map.of("title", "second"));
        assertThat(cardsOf(first) + cardsOf(second)).isEqualTo("00");
        long card = card(first);
        assertThat(cardsOf(first) + cardsOf(second)).isEqualTo("10");

        ann.patch(CARDS + "/" + card, Map.of("board_id", second)).ok();
        assertThat(cardsOf(first) + cardsOf(second)).isEqualTo("01");
        ann.delete(CARDS + "/" + card).ok();
        assertThat(cardsOf(first) + cardsOf(second)).isEqualTo("00");
    }

    @Test
    void listsOfKeysAndIdsThatTheClientPicks() {
        String odd = "a/../ü \"%";
        ann.post(STICKERS, Map.of("id", odd)).ok();
        ann.post(STICKERS, Map.of("id", "ghost", "colour", "invisible")).ok();
        String address = STICKERS + "?id=" + URLEncoder.encode(odd, UTF_8);
        String card = CARDS + "/" + card(create(ann, Map.of("title", "sticky")));

        assertThat(ann.patch(address, Map.of("colour", "red")).object().getString("id"))
                .isEqualTo(odd);
        assertRefused(ann.post(STICKERS, Map.of("id", odd)), 409, "already in use");
        assertRefused(ann.post(STICKERS, Map.of("colour", "red")), 422, "must be given");
        assertRefused(ann.patch(card, Map.of("sticker_ids", List.of(odd, "ghost"))), 403, "sticker_ids");
        assertThat(record(ann.patch(card, Map.of("sticker_ids", List.of(odd)))).getJsonArray("sticker_ids"))
                .hasSize(1);
        assertRefused(ann.delete(address), 409, "break a reference");
        ann.patch(card, Map.of("sticker_ids", List.of())).ok();
        ann.delete(address).ok();
    }

    @Test
    void invalidValuesGetAMessageForEachAttribute() {
        long id = create(ann, Map.of("title", "valid"));

        assertRefused(
                ann.post(BOARDS, Map.of("title", " ", "spot", Map.of("room", "too long"))),
                422,
                "\"fields\":{\"spot.room\":[\"is too long\"],\"title\":[\"must not be blank\"]}");
        assertRefused(ann.patch(board(id), Map.of("title", "")), 422, "\"title\":[\"must not be blank\"]");
        assertRefused(ann.patch(board(id), Map.of("labels", List.of("a", "b", "c"))), 422, "must be two at most");
        assertRefused(ann.patch(board(id), Map.of("title", "x".repeat(41))), 422, "too long or too large");
        assertThat(count("w_board_label WHERE Board_id = " + id)).isZero();
    }

    @Test
    void unreadableValuesAreNamed() {
        assertRefused(ann.post(BOARDS, Map.of("budget", "abc")), 400, "\"budget\":[\"must be a number\"]");
        assertRefused(ann.post(BOARDS, "{\"hidden\":null}"), 400, "\"hidden\":[\"must be true or false\"]");
        assertRefused(ann.post(BOARDS, Map.of("due", "03/04/2026")), 400, "\"due\":[\"must be written like");
        assertRefused(ann.post(BOARDS, Map.of("spot", Map.of("pin", "1"))), 400, "must be an object with room");
        assertRefused(ann.post(BOARDS, Map.of("titel", "x")), 400, "Did you mean \\\"title\\\"?");
        assertRefused(ann.patch(BOARDS + "/abc", Map.of()), 400, "is not an id of Board");
        assertRefused(ann.post(BOARDS, "[]"), 400, "bad_request");
    }

    @Test
    void replacingAnEmbeddableKeepsWhatTheClientNeverSaw() {
        long id = create(ann, Map.of("title", "spot"));
        app().sql("UPDATE w_board SET room = 'a', pin = '1234' WHERE id = " + id);

        assertThat(ann.patch(board(id), Map.of("spot", Map.of("room", "b")))
                        .ok()
                        .body())
                .contains("\"spot\":{\"room\":\"b\"}");
        assertThat(count("w_board WHERE pin = '1234' AND id = " + id)).isOne();
    }

    @Test
    void aStaleVersionConflicts() {
        JsonObject created = record(ann.post(BOARDS, Map.of("title", "v1")));
        String address = board(created.getInt("id"));
        int version = created.getInt("version");

        assertThat(record(ann.patch(address, Map.of("title", "v2", "version", version)))
                        .getInt("version"))
                .isEqualTo(version + 1);
        assertRefused(ann.patch(address, Map.of("title", "v3", "version", version)), 409, "is stale");
    }

    @Test
    void parallelChangesToDifferentAttributesBothLast() throws Exception {
        long card = card(create(ann, Map.of("title", "busy")));

        for (String value : List.of("1", "2", "3", "4", "5")) {
            together(List.of(
                            () -> ann.patch(CARDS + "/" + card, Map.of("front", value)),
                            () -> ann.patch(CARDS + "/" + card, Map.of("back", value))))
                    .forEach(Reply::ok);
            assertThat(count("w_card WHERE front = back AND id = " + card)).isOne();
        }
    }

    @Test
    void retriesAreAppliedOnceEvenWhenTheyRace() throws Exception {
        Caller retrying = ann.with("Idempotency-Key", "racer.1");

        List<Reply> replies = together(Collections.nCopies(6, () -> retrying.post(BOARDS, Map.of("title", "once"))));

        assertThat(replies).extracting(Reply::status).containsOnly(201);
        assertThat(replies).extracting(Reply::body).containsOnly(replies.get(0).body());
        assertThat(count("w_board WHERE title = 'once'")).isOne();
        assertRefused(retrying.post(BOARDS, Map.of("title", "other")), 400, "belongs to another write");
        assertThat(create(bob.with("Idempotency-Key", "racer.1"), Map.of("title", "once")))
                .isNotEqualTo(idOf(replies.get(0)));

        Caller deleting = ann.with("Idempotency-Key", "racer.2");
        deleting.delete(board(idOf(replies.get(0)))).ok();
        deleting.delete(board(idOf(replies.get(0)))).ok();
    }

    @Test
    void aRefusedWriteDoesNotUseUpItsKey() {
        Caller retrying = ann.with("Idempotency-Key", UUID.randomUUID().toString());

        assertRefused(retrying.post(BOARDS, Map.of("title", "")), 422, "invalid");
        retrying.post(BOARDS, Map.of("title", "mended")).ok();
    }

    @Test
    void theWritersSocketIsToldWhichCommitHoldsItsWrite() {
        String sync = "{\"channel\":\"LiveRecord::SyncChannel\",\"version\":1}";
        try (CableSocket socket = ann.cable()) {
            socket.subscribe(sync);
            socket.perform(
                    sync,
                    "{\"action\":\"sync\",\"ops\":[[\"hello\",null,\"echoed\"],[\"follow\",\"Board\",[-1]],[\"end\"]]}");
            socket.awaitMessage(sync, message -> message.toString().contains("\"commit\""));

            long id = create(ann.with("Idempotency-Key", "echoed.1"), Map.of("title", "echo"));

            socket.awaitMessage(
                    sync, message -> message.toString().contains("[\"wrote\",\"echoed.1\",\"Board\"," + id + "]"));
        }
    }

    @Test
    void anotherSiteCannotWriteWithTheUsersCookie() {
        Caller browser = app().signIn("ann");

        assertThat(browser.with("Origin", "https://other.example")
                        .post(BOARDS, Map.of("title", "forged"))
                        .status())
                .isEqualTo(403);
        assertThat(count("w_board WHERE title = 'forged'")).isZero();
        browser.with("Origin", app().base().getScheme() + "://" + app().base().getAuthority())
                .post(BOARDS, Map.of("title", "own site"))
                .ok();
    }

    @Test
    void aPolicyThatThrowsRefusesAndItsMessageStaysOutOfTheLog() {
        ServerLog log = ServerLog.fromNow();

        assertRefused(ann.post(BOARDS, Map.of("title", "explode", "code", "private-value")), 403, "You may not create");
        await().atMost(PATIENCE).until(() -> log.text().contains("The policy of Board failed"));
        assertThat(log.text()).doesNotContain("private-value");
    }

    private static List<Reply> together(List<Callable<Reply>> requests) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(requests.size());
        try {
            List<Reply> replies = new ArrayList<>();
            for (Future<Reply> reply : threads.invokeAll(requests)) {
                replies.add(reply.get());
            }
            return replies;
        } finally {
            threads.shutdown();
        }
    }

    private static void assertRefused(Reply reply, int status, String text) {
        assertThat(reply.status() + " " + reply.body()).startsWith(status + " ").contains(text);
    }

    private long card(long board) {
        return idOf(ann.post(CARDS, Map.of("board_id", board)));
    }

    private String cardsOf(long board) {
        return ann.get("api/boards/" + board + "/cards").ok().body();
    }

    private int count(String tableAndCondition) {
        return Integer.parseInt(app().sql("SELECT count(*) FROM " + tableAndCondition)
                .getJsonArray(0)
                .getString(0));
    }

    private static long create(Caller caller, Map<String, Object> attributes) {
        return idOf(caller.post(BOARDS, attributes));
    }

    private static String board(long id) {
        return BOARDS + "/" + id;
    }

    private static long idOf(Reply reply) {
        return reply.object().getJsonNumber("id").longValue();
    }

    private static JsonObject record(Reply reply) {
        return reply.object().getJsonObject("record");
    }
}
