package io.liverecord.it.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Reply;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestJson;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.util.Map;
import java.util.UUID;

/** The client's side of the Probe channel, and of the probes beside it. */
final class Probe {
    static final String CHANNEL = "{\"channel\":\"Probe\"}";
    static final String PROTOCOL = "actioncable-v1-json";

    static final int BLOCKS_PER_FLOOD = 32;

    interface Sender {
        void send(String frame) throws IOException;
    }

    private Probe() {}

    static String whoIs(CableSocket socket) {
        String identifier = TestJson.text(Map.of("channel", "Probe", "n", UUID.randomUUID()));
        socket.subscribe(identifier);
        socket.perform(identifier, Map.of("action", "whoAmI"));
        String viewer = ((JsonString) socket.awaitMessage(identifier, any -> true)).getString();
        socket.unsubscribe(identifier);
        return viewer;
    }

    static String listening(String stream) {
        return TestJson.text(Map.of("channel", "Listening", "stream", stream));
    }

    static String subscribe(String identifier) {
        return TestJson.text(Map.of("command", "subscribe", "identifier", identifier));
    }

    static String perform(Map<String, Object> data) {
        return TestJson.text(Map.of("command", "message", "identifier", CHANNEL, "data", TestJson.text(data)));
    }

    /** Waits for the disconnect frame and for the close that follows it. */
    static JsonObject goodbye(CableSocket socket) {
        JsonObject goodbye = socket.awaitType("disconnect");
        socket.awaitClosed();
        return goodbye;
    }

    static String reason(JsonObject goodbye) {
        return goodbye.getString("reason") + (goodbye.getBoolean("reconnect") ? ", reconnect" : "");
    }

    static String error(JsonValue message) {
        JsonObject error = message.asJsonObject().getJsonObject("error");
        return error.getString("code") + ": " + error.getString("message");
    }

    static String error(Reply reply) {
        return reply.status() + " " + error(reply.json());
    }

    /**
     * Has the server send to a client that does not read, until its queue holds 3 MB more. How much the kernel and the
     * server take before that differs. Returns the number of blocks.
     */
    static int fillQueue(TestApp app, Sender client) throws IOException {
        int target = counters(app).getInt("queued") + 3_000_000;
        int blocks = 0;
        while (counters(app).getInt("queued") < target) {
            assertThat(blocks).as("blocks that left the queue").isLessThan(1000);
            int floods = counters(app).getInt("floods");
            client.send(perform(Map.of("action", "flood", "blocks", BLOCKS_PER_FLOOD)));
            await().until(() -> counters(app).getInt("floods") > floods);
            blocks += BLOCKS_PER_FLOOD;
        }
        return blocks;
    }

    static JsonObject counters(TestApp app) {
        return app.anonymous().get("api/wire/counters").object();
    }
}
