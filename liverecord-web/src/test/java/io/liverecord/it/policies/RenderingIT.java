package io.liverecord.it.policies;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import jakarta.json.JsonObject;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RenderingIT extends OnServer {
    @Test
    void theAnswerToAWriteIsTheTextOfALaterLoadAndOfTheSocket() {
        Caller ann = app().as("ann");
        Reply created = ann.post("api/boards", null).ok();
        int id = created.object().getInt("id");

        assertThat(created.body())
                .contains("\"budget\":\"1.50\"", "\"due\":\"2026-03-08T00:30:00.12345", "\"owner\":\"ann\"")
                .doesNotContain("123456789");
        assertThat(ann.get("api/boards?id=" + id).ok().body()).isEqualTo("[" + created.body() + "]");
        String sync = "{\"channel\":\"LiveRecord::SyncChannel\",\"version\":1}";
        try (CableSocket socket = ann.cable()) {
            socket.subscribe(sync);
            socket.perform(
                    sync,
                    "{\"action\":\"sync\",\"ops\":[[\"hello\",null,\"c\"],[\"follow\",\"Board\",[" + id
                            + "]],[\"end\"]]}");
            assertThat(socket.awaitMessage(sync, message -> message.toString().contains("\"put\""))
                            .toString())
                    .contains(created.body());
        }
    }

    @Test
    void aListKeepsItsOrderAndLosesWhatThePolicyOrItsScopeHides() {
        List<Integer> ids = IntStream.range(0, 4)
                .mapToObj(i -> app().as("ann").post("api/boards", null).object().getInt("id"))
                .toList();
        app().sql("UPDATE w_board SET hidden = TRUE WHERE id = " + ids.get(1));
        app().sql("UPDATE w_board SET archived = TRUE WHERE id = " + ids.get(2));

        assertThat(app().anonymous()
                        .get("api/boards?id=%d&id=%d&id=%d&id=%d"
                                .formatted(ids.get(3), ids.get(2), ids.get(1), ids.get(0)))
                        .body())
                .isEqualTo("[{\"id\":%d,\"title\":\"rounded\"},{\"id\":%d,\"title\":\"rounded\"}]"
                        .formatted(ids.get(3), ids.get(0)));
    }

    @Test
    void theSchemaDependsOnTheViewer() {
        JsonObject anonymous =
                app().anonymous().get("live-record/schema").object().getJsonObject("models");
        JsonObject signedIn = app().as("ann").get("live-record/schema").object().getJsonObject("models");

        assertThat(anonymous).doesNotContainKeys("Board", "HarnessNote");
        assertThat(anonymous.getJsonObject("Card").getJsonObject("associations"))
                .containsOnlyKeys("stickers");
        assertThat(anonymous.get("Poster"))
                .hasToString("{\"attributes\":{\"id\":{\"type\":\"integer\"},\"caption\":{\"type\":\"string\"}},"
                        + "\"version\":null,\"associations\":{}}");
        assertThat(signedIn.getJsonObject("Board").getJsonObject("attributes")).doesNotContainKey("owner");
        assertThat(signedIn.get("Board").toString())
                .contains(
                        "\"version\":\"version\"",
                        "\"labels\":{\"type\":\"list\",\"of\":{\"type\":\"string\"}}",
                        "\"spot\":{\"type\":\"object\",\"attributes\":{\"room\":{\"type\":\"string\"}}}",
                        "\"cards\":{\"model\":\"Card\",\"foreignKey\":\"board_id\",\"many\":true,\"owner\":false}");
    }
}
