package io.liverecord.it.transport;

import static io.liverecord.it.transport.Probe.goodbye;
import static io.liverecord.it.transport.Probe.reason;
import static io.liverecord.it.transport.Probe.whoIs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.transport.WireProbeChannel;
import io.liverecord.it.app.transport.WireProbes;
import io.liverecord.it.extra.transport.SynchronousFilter;
import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An application with small limits and a path of its own. */
class LimitsIT extends OnServer {
    private static final String PATH = "push/v1";

    private static TestApp small;

    @BeforeEach
    void deployOnce() {
        if (small == null) {
            small = deploy(TestWar.named("transport-limits")
                    .classes(WireProbeChannel.class, WireProbes.class, SynchronousFilter.class)
                    .setting("liverecord.path", PATH)
                    .setting("liverecord.stall-timeout", "3s")
                    .setting("liverecord.limits.queue-size", "64MB")
                    .setting("liverecord.limits.message-size", "64KB")
                    .setting("liverecord.limits.json-depth", 8)
                    .setting("liverecord.limits.subscriptions-per-socket", 2)
                    .setting("liverecord.limits.sockets-per-viewer", 2)
                    .setting("liverecord.limits.anonymous-sockets", 3)
                    .setting("liverecord.limits.commands-per-second", 10));
        }
        await().until(() -> Probe.counters(small).getBoolean("empty"));
    }

    @AfterAll
    static void undeploy() {
        if (small != null) {
            small.close();
        }
    }

    @Test
    void aLargeMessageIsToldWhichSettingItBroke() {
        CableSocket bystander = open(small.anonymous());
        CableSocket socket = open(small.anonymous());
        socket.send(Probe.perform(Map.of("action", "echo", "value", "漢".repeat(25_000))));
        assertExceeded(socket, "message-size");
        assertThat(whoIs(bystander)).isEqualTo("nobody");
    }

    @Test
    void aMessageWithoutAnEndIsRefusedAtTheLimit() {
        CableSocket socket = open(small.anonymous());
        socket.raw().sendText("x".repeat(40_000), false).join();
        socket.raw().sendText("x".repeat(40_000), false).join();
        assertExceeded(socket, "message-size");
    }

    @Test
    void oneHugeFrameIsCutOffBeforeItIsBuffered() throws IOException {
        long length = 200L << 20;
        try (BareSocket socket = new BareSocket(small.base().resolve(PATH + "/cable"))) {
            assertThat(socket.sendUntilCutOff(length)).isLessThan(length / 2);
        }
    }

    @Test
    void whatIsNotActionCableEndsOnlyThatSocket() {
        CableSocket bystander = open(small.anonymous());
        CableSocket text = open(small.anonymous());
        CableSocket binary = open(small.anonymous());
        text.send("hello");
        binary.raw().sendBinary(ByteBuffer.allocate(4), true).join();
        assertThat(reason(goodbye(text))).isEqualTo("invalid_request");
        assertThat(reason(goodbye(binary))).isEqualTo("invalid_request");
        assertThat(whoIs(bystander)).isEqualTo("nobody");
    }

    @Test
    void depthAndSubscriptionsAreRefusedOnASocketThatLives() {
        CableSocket socket = open(small.anonymous());
        socket.subscribe(Probe.CHANNEL);
        socket.perform(Probe.CHANNEL, "{\"action\":\"echo\",\"value\":[[[[[[[[1]]]]]]]]}");
        assertThat(Probe.error(socket.awaitMessage(Probe.CHANNEL, any -> true)))
                .contains("limit_exceeded", "liverecord.limits.json-depth");

        socket.subscribe("{\"channel\":\"Probe\",\"n\":2}");
        String third = "{\"channel\":\"Probe\",\"n\":3}";
        assertThat(socket.trySubscribe(third)).isFalse();
        assertThat(Probe.error(socket.messages(third).get(0))).contains("liverecord.limits.subscriptions-per-socket");
        socket.unsubscribe(Probe.CHANNEL);
        socket.subscribe(third);
    }

    @Test
    void viewersAndAnonymousClientsHaveSeparateQuotas() {
        CableSocket first = open(small.as("ann"));
        new PollClient(small.as("ann"), PATH).awaitType("welcome");
        assertExceeded(small.as("ann").socket(PATH + "/cable", Probe.PROTOCOL), "sockets-per-viewer");
        for (int i = 0; i < 3; i++) {
            open(small.anonymous());
        }
        assertExceeded(small.anonymous().socket(PATH + "/cable", Probe.PROTOCOL), "anonymous-sockets");
        assertThat(whoIs(open(small.as("bob")))).isEqualTo("bob");
        assertThat(whoIs(first)).isEqualTo("ann");
    }

    @Test
    void aFloodOfCommandsEndsItsConnection() {
        PollClient poll = new PollClient(small.anonymous(), PATH);
        String[] commands = new String[500];
        Arrays.fill(commands, "{\"command\":\"unsubscribe\",\"identifier\":\"\"}");
        poll.send(commands);
        assertThat(poll.awaitType("disconnect").getString("message")).contains("liverecord.limits.commands-per-second");
    }

    @Test
    void theWatchdogDropsAClientThatStallsUnderTheQueueLimit() throws IOException {
        int dropsBefore = Probe.counters(small).getInt("drops");
        try (BareSocket many = new BareSocket(small.base().resolve(PATH + "/cable"));
                BareSocket large = new BareSocket(small.base().resolve(PATH + "/cable"))) {
            many.subscribe(Probe.CHANNEL);
            large.subscribe(Probe.CHANNEL);
            many.send(Probe.perform(Map.of("action", "flood", "blocks", 400)));
            large.send(Probe.perform(Map.of("action", "repeat", "text", "漢", "times", 6_000_000)));

            await().until(() -> Probe.counters(small).getBoolean("empty"));
            assertThat(Probe.counters(small).getInt("drops")).isEqualTo(dropsBefore + 2);
            // Open Liberty lets go only after 30 s in which the client sent nothing, and each probe is something.
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval((count, previous) -> count < 20 ? Duration.ofMillis(50) : Duration.ofSeconds(35))
                    .until(() -> many.isReset() && large.isReset());
            await().until(() ->
                    small.anonymous().get("api/wire/busy-writers").array().isEmpty());
        }
    }

    private static CableSocket open(Caller caller) {
        CableSocket socket = caller.socket(PATH + "/cable", Probe.PROTOCOL);
        socket.awaitType("welcome");
        return socket;
    }

    private static void assertExceeded(CableSocket socket, String limit) {
        JsonObject goodbye = goodbye(socket);
        assertThat(reason(goodbye)).isEqualTo("limit_exceeded");
        assertThat(goodbye.getString("message")).contains("liverecord.limits." + limit);
    }
}
