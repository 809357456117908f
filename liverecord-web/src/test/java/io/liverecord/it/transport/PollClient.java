package io.liverecord.it.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestJson;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A long-polling client that asks only while a test waits. */
final class PollClient {
    final List<JsonObject> frames = new ArrayList<>();
    final String address;
    boolean closed;

    private final Caller caller;

    PollClient(Caller caller) {
        this(caller, "live-record");
    }

    PollClient(Caller caller, String path) {
        this.caller = caller;
        address = path + "/poll/" + caller.post(path + "/poll", "{}").object().getString("id");
    }

    void send(String... commands) {
        assertThat(caller.post(address + "/send", Map.of("frames", List.of(commands)))
                        .status())
                .isEqualTo(204);
    }

    JsonObject awaitType(String type) {
        return await(frame -> frame.getString("type", "").equals(type));
    }

    JsonObject awaitMessage() {
        return await(frame -> frame.containsKey("identifier") && frame.containsKey("message"));
    }

    JsonObject await(Predicate<JsonObject> wanted) {
        Instant deadline = Instant.now().plus(OnServer.PATIENCE);
        while (frames.stream().noneMatch(wanted)) {
            assertThat(closed || Instant.now().isAfter(deadline))
                    .as("closed or out of time after %s", frames)
                    .isFalse();
            JsonObject answer = caller.post(address + "/receive", Map.of("received", frames.size()))
                    .object();
            answer.getJsonArray("frames")
                    .getValuesAs(JsonString::getString)
                    .forEach(frame -> frames.add(TestJson.parse(frame).asJsonObject()));
            closed = answer.getBoolean("closed", false);
        }
        return frames.stream().filter(wanted).findFirst().orElseThrow();
    }
}
