package io.liverecord.it.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.transport.Announcements;
import io.liverecord.it.app.transport.Room;
import io.liverecord.it.extra.transport.MistakenChannel;
import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.DeploymentFailure;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.ServerLog;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestDatabase;
import io.liverecord.it.harness.TestJson;
import io.liverecord.it.harness.TestWar;
import io.liverecord.testing.TestPostgres;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChannelsIT extends OnServer {
    private final String name = UUID.randomUUID().toString();
    private final String room = TestJson.text(Map.of("channel", "RoomChannel", "room", name));
    private final String context = TestJson.text(Map.of("channel", "Context", "stream", name));
    private final String listening = Probe.listening(name);

    @Test
    void aRoomHearsItsMembersSpeakAndLeave() {
        app().anonymous().post("api/announce/rooms/" + name, null).ok();
        CableSocket ann = app().as("ann", "admin").cable();
        CableSocket bob = app().as("bob").cable();
        ann.subscribe(room);
        bob.subscribe(room);

        bob.perform(room, "{\"action\":\"speak\",\"text\":\"half a pair: \\ud83d\"}");
        assertThat(messages(ann, room, 1).get(0).asJsonObject().getString("text"))
                .isEqualTo("half a pair: \ud83d");
        ann.perform(room, Map.of("action", "setTopic", "text", "Dune"));
        assertThat(messages(bob, room, 2).get(1)).hasToString("{\"topic\":\"Dune\"}");
        assertThat(app().sql("SELECT topic FROM chat_room WHERE id = '" + name + "'"))
                .hasToString("[[\"Dune\"]]");
        bob.abort();
        assertThat(messages(ann, room, 3).get(2)).hasToString("{\"left\":\"bob\"}");
    }

    @Test
    void mistakesOfAClientGetNamedErrorsOnASocketThatLives() {
        CableSocket bob = app().as("bob").cable();
        assertThat(bob.trySubscribe(room)).isFalse();
        assertThat(bob.trySubscribe("{\"channel\":\"RoomChannel\"}")).isFalse();
        assertThat(bob.trySubscribe("{\"channel\":\"java.lang.Object\"}")).isFalse();
        app().anonymous().post("api/announce/rooms/" + name, null).ok();
        assertThat(app().anonymous().cable().trySubscribe(room)).isFalse();
        bob.subscribe(room);

        bob.perform(room, Map.of("action", "leave"));
        bob.perform(room, Map.of("action", "speak", "text", " "));
        bob.perform(room, Map.of("action", "setTopic", "text", "mine"));
        List<String> errors = messages(bob, room, 4).stream().map(Probe::error).toList();
        assertThat(errors.get(0)).startsWith("forbidden");
        assertThat(errors.get(1)).contains("bad_request", "no action \"leave\"");
        assertThat(errors.get(2)).startsWith("bad_request: text ");
        assertThat(errors.get(3)).startsWith("forbidden");
        assertThat(Probe.error(bob.messages("{\"channel\":\"RoomChannel\"}").get(0)))
                .startsWith("bad_request: room ");
    }

    @Test
    void eachSubscriptionHasABeanAndEachCallARequest() {
        CableSocket ann = app().as("ann").cable();
        CableSocket bob = app().as("bob").cable();
        ann.subscribe(context);
        bob.subscribe(context);
        ann.perform(context, Map.of("action", "counts"));
        messages(ann, context, 1);

        broadcast(app(), List.of("secret", "hello"));
        assertThat(messages(ann, context, 2)).hasToString("[\"ann 1 1\", [\"hello\",\"ann 1 2\"]]");
        assertThat(messages(bob, context, 1)).hasToString("[[\"hello\",\"bob 1 1\"]]");
        ann.unsubscribe(context);
        assertThat(messages(bob, context, 2).get(1)).asString().contains("destroyed");
    }

    @Test
    void aRollbackBroadcastsNothingAndLogsNoValue() {
        ServerLog log = ServerLog.fromNow();
        CableSocket socket = app().as("ann").cable();
        socket.subscribe(listening);
        socket.subscribe(context);
        socket.perform(context, Map.of("action", "fail"));
        assertThat(Probe.error(messages(socket, context, 1).get(0))).startsWith("server_error");
        assertThat(app().anonymous()
                        .post("api/announce/streams/" + name + "?fail=true", List.of("failed"))
                        .status())
                .isEqualTo(400);

        broadcast(app(), List.of("committed"));
        assertThat(messages(socket, listening, 1)).hasToString("[\"committed\"]");
        assertThat(app().sql("SELECT id FROM chat_room WHERE id = '" + name + "'"))
                .isEmpty();
        assertThat(socket.toString()).doesNotContain("a private value");
        await().until(() -> log.text().contains("ContextChannel.fail"));
        // From our entry on: Open Liberty's transaction interceptor has logged the exception by itself.
        assertThat(log.text().split("A channel failed", 2)[1])
                .contains("IllegalStateException")
                .doesNotContain("a private value");
    }

    @Test
    void broadcastsAndRevocationsReachAnotherNodeInOrderAndATicketIsGoodThere() {
        // Each application has an H2 driver of its own, so nodes can share only PostgreSQL.
        TestDatabase shared =
                new TestDatabase(TestPostgres.shared().newDatabase().url());
        try (TestApp one = deploy(TestWar.named("transport-one")
                        .packageOf(Announcements.class)
                        .database(shared));
                TestApp other = deploy(TestWar.named("transport-other")
                        .packageOf(Announcements.class)
                        .database(shared))) {
            String ticket =
                    one.as(name).post("live-record/ticket", "{}").object().getString("ticket");
            CableSocket far =
                    other.anonymous().socket("live-record/cable", Probe.PROTOCOL, "liverecord-ticket." + ticket);
            assertThat(Probe.whoIs(far)).isEqualTo(name);
            far.subscribe(listening);
            CableSocket near = one.anonymous().cable();
            near.subscribe(listening);

            List<Integer> numbers =
                    IntStream.range(0, 200).map(i -> i / 2).boxed().toList();
            for (int i = 0; i < numbers.size(); i += 20) {
                broadcast(i % 40 == 0 ? one : other, numbers.subList(i, i + 20));
                messages(near, listening, i + 20);
            }
            assertThat(messages(near, listening, 200)).hasToString(numbers.toString());
            assertThat(messages(far, listening, 200)).hasToString(numbers.toString());

            one.anonymous().post("api/announce/disconnect/" + name, null).ok();
            assertThat(Probe.reason(Probe.goodbye(far))).isEqualTo("remote");
        }
    }

    @Test
    void aMistakeInAChannelFailsTheDeployment() {
        assertThatThrownBy(() -> deploy(TestWar.named("transport-mistake").classes(MistakenChannel.class, Room.class)))
                .isInstanceOf(DeploymentFailure.class)
                .hasMessageContaining("MistakenChannel.speak may take the Subscription");
    }

    private void broadcast(TestApp node, List<?> messages) {
        node.anonymous().post("api/announce/streams/" + name, messages).ok();
    }

    private static List<JsonValue> messages(CableSocket socket, String identifier, int count) {
        socket.awaitUntil(frames -> socket.messages(identifier).size() >= count);
        return socket.messages(identifier);
    }
}
