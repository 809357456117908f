package io.liverecord.it.writes;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Several writes as one, writes that a page has stored, and requests to the application that a client marks. */
class TransactionsIT extends OnServer {
    private static final String ROUTE = "live-record/transaction";
    private static final String BOARDS = "live-record/records/Board";
    private static final String SYNC = "{\"channel\":\"LiveRecord::SyncChannel\",\"version\":1}";

    @Test
    void laterWritesNameTheRecordsOfEarlierOnes() {
        JsonArray written = send(
                        app().as("ann"),
                        insert("Board", "~b", "{'title':'with cards'}"),
                        insert("Sticker", "~s", "{'id':'of a transaction'}"),
                        insert("Card", "~c", "{'front':'~other','board_id':'~b','sticker_ids':['~s']}"),
                        insert("Card", "~d", "{'front':'short-lived','board_id':'~b'}"),
                        "{'method':'PATCH','model':'Card','id':'~c','attributes':{'back':'changed'}}",
                        "{'method':'DELETE','model':'Card','id':'~d'}")
                .ok()
                .object()
                .getJsonArray("writes");

        JsonObject card = written.getJsonObject(4).getJsonObject("record");
        assertThat(card.get("board_id")).isEqualTo(written.getJsonObject(0).get("id"));
        assertThat(card.get("sticker_ids")).hasToString("[\"of a transaction\"]");
        assertThat(app().sql("SELECT front, back FROM w_card WHERE board_id = " + card.get("board_id")))
                .hasToString("[[\"~other\",\"changed\"]]");
    }

    @Test
    void aRefusedWriteUndoesTheOthersAndLeavesTheKeyFree() {
        long bobs = boardOf(app().as("bob"));
        Caller ann = keyed("ann");
        String first = insert("Board", "~b", "{'title':'undone'}");

        Reply invalid = send(ann, first, insert("Board", "~c", "{'title':''}"));
        assertThat(verdict(invalid)).isEqualTo("422 refused");
        assertThat(invalid.body()).contains("\"fields\":{\"title\":[\"must not be blank\"]}");
        assertThat(verdict(send(ann, first, patch(bobs, "{'title':'taken'}")))).isEqualTo("403 refused");
        assertThat(verdict(send(ann, first, insert("Nothing", "~n", "{}")))).isEqualTo("404 refused");
        assertThat(verdict(send(ann, first, insert("Sticker", "~s", "{'id':'f','colour':'faulty'}"))))
                .isEqualTo("500 failed");
        assertThat(verdict(send(ann.with("LiveRecord-Author", "another"), first)))
                .isEqualTo("401 none");
        assertThat(boards("undone")).isZero();

        assertThat(verdict(send(ann, first))).isEqualTo("200 applied");
        assertThat(boards("undone")).isOne();
    }

    @Test
    void retriesApplyItOnceAndItsKeyFitsNoOther() {
        Caller ann = keyed("ann");
        String board = insert("Board", "~b", "{'title':'raced together'}");
        String card = insert("Card", "~c", "{'board_id':'~b'}");

        List<CompletableFuture<Reply>> racing = Stream.generate(() ->
                        CompletableFuture.supplyAsync(() -> send(ann, board, card), task -> new Thread(task).start()))
                .limit(3)
                .toList();
        racing.forEach(CompletableFuture::join);
        Reply reply = send(ann, board, card).ok();
        Object id = reply.object().getJsonArray("writes").getJsonObject(0).get("id");
        assertThat(send(ann, board, card.replace("'~b'", "" + id)).ok().body()).isEqualTo(reply.body());
        assertThat(verdict(send(ann, board))).isEqualTo("400 refused");
        assertThat(verdict(send(ann, board, card, insert("Card", "~d", "{}")))).isEqualTo("400 refused");
        assertThat(boards("raced together")).isOne();
        assertThat(app().sql("SELECT id FROM w_card WHERE board_id = " + id)).hasSize(1);
    }

    @Test
    void twoChangesOfARecordNameTheVersionThatItHadBefore() {
        Caller ann = app().as("ann");
        JsonObject board = ann.post(BOARDS, Map.of("title", "v")).ok().object().getJsonObject("record");
        long id = board.getInt("id");
        String first = patch(id, "{'title':'first','version':" + board.get("version") + "}");
        String second = patch(id, "{'title':'second','version':" + board.get("version") + "}");

        assertThat(verdict(send(ann, first, second))).isEqualTo("200 applied");
        assertThat(verdict(send(ann, first, second))).isEqualTo("409 refused");
    }

    @Test
    void aMalformedTransactionIsRefusedWithThePlaceOfTheMistake() {
        Caller ann = app().as("ann");
        String good = insert("Board", "~b", "{'title':'malformed'}");

        for (String bad : List.of(
                "7",
                good,
                "{'method':'PUT','model':'Board','attributes':{}}",
                "{'method':'POST','attributes':{}}",
                "{'method':'POST','model':'Board'}",
                "{'method':'POST','model':'Board','id':1,'attributes':{}}",
                "{'method':'POST','model':'Board','temporaryId':'plain','attributes':{}}",
                "{'method':'PATCH','model':'Board','attributes':{}}",
                "{'method':'PATCH','model':'Board','id':1}",
                "{'method':'DELETE','model':'Board','id':1,'extra':1}")) {
            Reply reply = send(ann, good, bad);
            assertThat(verdict(reply)).as(bad).isEqualTo("400 refused");
            assertThat(reply.body()).contains("at index 1");
        }
        assertThat(verdict(send(ann))).isEqualTo("400 refused");
        Reply tooLong = send(ann, Collections.nCopies(1001, good).toArray(String[]::new));
        assertThat(verdict(tooLong)).isEqualTo("413 refused");
        assertThat(tooLong.body()).contains("liverecord.limits.writes-per-transaction");
        assertThat(boards("malformed")).isZero();
    }

    @Test
    void aWriteThatIsOlderThanTheReceiptsIsAnsweredFromOneOrRefused() {
        String week = "" + 7 * 24 * 3_600_000L;
        Map<String, String> board = Map.of("title", "aged");
        Caller ann = keyed("ann");

        Reply expired = ann.with("LiveRecord-Age", week).post(BOARDS, board);
        assertThat(verdict(expired)).isEqualTo("410 refused");
        assertThat(expired.body()).contains("\"code\":\"expired\"");
        assertThat(verdict(send(ann.with("LiveRecord-Age", week), insert("Board", "~b", "{'title':'aged'}"))))
                .isEqualTo("410 refused");
        assertThat(verdict(ann.with("LiveRecord-Age", "-1").post(BOARDS, board)))
                .isEqualTo("400 refused");
        assertThat(boards("aged")).isZero();

        ann.with("LiveRecord-Age", "5").post(BOARDS, board).ok();
        ann.with("LiveRecord-Age", week).post(BOARDS, board).ok();
        assertThat(boards("aged")).isOne();
    }

    @Test
    void theClientThatSendsATransactionHearsOfAllItsWritesInOneCommit() {
        Caller ann = app().as("ann");
        try (CableSocket socket = greeted(ann, "heir")) {
            send(
                            ann.with("Idempotency-Key", "gone.1").with("LiveRecord-Client", "heir"),
                            insert("Board", "~b", "{'title':'heard'}"),
                            insert("Card", "~c", "{'board_id':'~b'}"))
                    .ok();

            assertThat(commitWith(socket, "wrote"))
                    .contains("[\"wrote\",\"gone.1/0\",\"Board\",", "[\"wrote\",\"gone.1/1\",\"Card\",");
        }
    }

    @Test
    void aMarkedRequestToTheApplicationIsNamedInTheCommitOfItsChange() {
        Caller ann = app().as("ann");
        try (CableSocket socket = greeted(ann, "marker")) {
            Object id = ann.with("LiveRecord-Request", "marker.1")
                    .post("api/boards", Map.of())
                    .ok()
                    .object()
                    .get("id");

            assertThat(commitWith(socket, "committed")).contains("[\"committed\",\"marker.1\"]", "\"id\":" + id);
        }
        Reply malformed = ann.with("LiveRecord-Request", "no key").post("api/boards", Map.of());
        assertThat(malformed.status()).isEqualTo(400);
        assertThat(malformed.body()).contains("LiveRecord-Request");
    }

    private static CableSocket greeted(Caller caller, String client) {
        CableSocket socket = caller.cable();
        socket.subscribe(SYNC);
        String query = "{'kind':'query','model':'Board','where':{'title':'rounded'}}";
        socket.perform(
                SYNC,
                json("{'action':'sync','ops':[['hello',null,'" + client + "'],['open',1," + query + "],['end']]}"));
        commitWith(socket, "ready");
        return socket;
    }

    /** A small commit is one message. */
    private static String commitWith(CableSocket socket, String operation) {
        StringBuilder found = new StringBuilder();
        socket.awaitMessage(
                SYNC,
                message -> message.toString().contains("[\"" + operation + "\"")
                        && !found.append(message).isEmpty());
        return found.toString();
    }

    private Caller keyed(String name) {
        return app().as(name).with("Idempotency-Key", UUID.randomUUID().toString());
    }

    private int boards(String title) {
        return app().sql("SELECT id FROM w_board WHERE title = '" + title + "'").size();
    }

    private static long boardOf(Caller owner) {
        return owner.post(BOARDS, Map.of("title", "owned")).ok().object().getInt("id");
    }

    private static String insert(String model, String temporaryId, String attributes) {
        return "{'method':'POST','model':'" + model + "','temporaryId':'" + temporaryId + "','attributes':" + attributes
                + "}";
    }

    private static String patch(long board, String attributes) {
        return "{'method':'PATCH','model':'Board','id':" + board + ",'attributes':" + attributes + "}";
    }

    private static Reply send(Caller caller, String... writes) {
        return caller.post(ROUTE, json("{'writes':[" + String.join(",", writes) + "]}"));
    }

    private static String json(String withSingleQuotes) {
        return withSingleQuotes.replace('\'', '"');
    }

    private static String verdict(Reply reply) {
        return reply.status() + " "
                + reply.headers().firstValue("LiveRecord-Verdict").orElse("none");
    }
}
