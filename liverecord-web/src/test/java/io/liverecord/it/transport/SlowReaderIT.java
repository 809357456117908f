package io.liverecord.it.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.ServerLog;
import jakarta.json.JsonArray;
import jakarta.json.JsonString;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** G8, as far as the transport goes, with the default limits. */
class SlowReaderIT extends OnServer {
    @Test
    void aClientThatDoesNotReadHoldsNoThread() throws IOException {
        int dropsBefore = Probe.counters(app()).getInt("drops");
        List<BareSocket> stalled = new ArrayList<>();
        try {
            for (int i = 0; i < 3; i++) {
                stalled.add(flooded(0));
                Probe.fillQueue(app(), stalled.get(i)::send);
            }

            CableSocket reader = app().anonymous().cable();
            assertThat(Probe.whoIs(reader)).isEqualTo("nobody");
            await("idle writers").until(() -> busyWriters().isEmpty());
            assertThat(Probe.counters(app()).getInt("drops")).isEqualTo(dropsBefore);
        } finally {
            for (BareSocket socket : stalled) {
                socket.close();
            }
        }
        await().until(() -> Probe.counters(app()).getInt("queued") == 0);
    }

    @Test
    void aClientThatPausesMissesNothing() throws IOException {
        CableSocket socket = app().anonymous().cable();
        socket.subscribe(Probe.CHANNEL);
        socket.stopReading();
        int blocks = Probe.fillQueue(app(), socket::send);

        socket.resumeReading();
        socket.awaitUntil(frames -> socket.messages(Probe.CHANNEL).size() == blocks);
        assertThat(socket.messages(Probe.CHANNEL))
                .map(message -> message.asJsonObject().getInt("n"))
                .isEqualTo(IntStream.range(0, blocks)
                        .map(i -> i % Probe.BLOCKS_PER_FLOOD)
                        .boxed()
                        .toList());
    }

    @Test
    void aLargeMessageArrivesWholeBesideAClientThatDoesNotReadIts() throws IOException {
        try (BareSocket stalled = flooded(0)) {
            stalled.send(Probe.perform(Map.of("action", "repeat", "text", "漢", "times", 6_000_000)));
            // Once only this one is queued, the large one is in flight. On Open Liberty no thread shows that for long.
            stalled.send(Probe.perform(Map.of("action", "repeat", "text", "x", "times", 1)));
            await().untilAsserted(() ->
                    assertThat(Probe.counters(app()).getInt("queued")).isBetween(1, 1000));

            CableSocket socket = app().anonymous().cable();
            socket.subscribe(Probe.CHANNEL);
            socket.perform(Probe.CHANNEL, Map.of("action", "repeat", "text", "😀", "times", 1_000_000));
            JsonString message = (JsonString) socket.awaitMessage(Probe.CHANNEL, any -> true);
            assertThat(message.getString().equals("😀".repeat(1_000_000))).isTrue();
            assertThat(Probe.whoIs(socket)).isEqualTo("nobody");
        }
        await().until(() -> busyWriters().isEmpty());
    }

    @Test
    void theServersInsidesAreAsExpected() {
        assertThat(Probe.whoIs(app().anonymous().cable())).isEqualTo("nobody");
        assertThat(ServerLog.fromStart().text()).isNotEmpty().doesNotContain("does not know the insides");
    }

    @Test
    void aFullQueueDropsItsClient() throws IOException {
        int dropsBefore = Probe.counters(app()).getInt("drops");
        try (BareSocket socket = flooded(400)) {
            await().until(() -> Probe.counters(app()).getInt("drops") == dropsBefore + 1);
            assertThat(Probe.counters(app()).getInt("queued")).isLessThan(1000);
            socket.readToEnd();
        }
    }

    private static JsonArray busyWriters() {
        return app().anonymous().get("api/wire/busy-writers").array();
    }

    private static BareSocket flooded(int blocks) throws IOException {
        BareSocket socket = new BareSocket(app().base().resolve("live-record/cable"));
        socket.subscribe(Probe.CHANNEL);
        socket.send(Probe.perform(Map.of("action", "flood", "blocks", blocks)));
        return socket;
    }
}
