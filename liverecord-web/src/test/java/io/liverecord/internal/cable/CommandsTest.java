package io.liverecord.internal.cable;

import static io.liverecord.internal.cable.EchoChannel.ID;
import static io.liverecord.internal.cable.Rig.command;
import static io.liverecord.internal.cable.Rig.message;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    private static final String ECHOED_ID = "{\"identifier\":\"{ \\\"channel\\\": \\\"Echo\\\" }\",";
    private static final String CONFIRMED = ECHOED_ID + "\"type\":\"confirm_subscription\"}";

    private final EchoChannel channel = new EchoChannel();
    private final Rig rig = new Rig(Map.of(), channel);
    private final Rig.Client client = rig.connect("ann");

    @Test
    void commandsRunInOrderAndEchoTheIdentifierUntouched() {
        assertThat(client.say(command("subscribe", ID), message(ID, "{\"n\":1}"), command("unsubscribe", ID)))
                .containsExactly(CONFIRMED, ECHOED_ID + "\"message\":{\"n\":1}}");
        assertThat(channel.open).hasValue(0);
        assertThat(client.say(message(ID, "{}"))).singleElement().asString().contains("Subscribe first");
    }

    @Test
    void aRepeatedSubscribeIsConfirmedAgainAndNotDoubled() {
        assertThat(client.say(command("subscribe", ID), command("subscribe", ID)))
                .containsExactly(CONFIRMED, CONFIRMED);
        assertThat(channel.open).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{}", "{\"channel\":1}", "{\"channel\":\"Other\"}", "{\"channel\":\"Echo\"} x"})
    void aBadIdentifierGetsAnErrorAndARejection(String identifier) {
        List<String> answers = client.say(command("subscribe", identifier));
        assertThat(answers).hasSize(2).endsWith(Frames.rejection(identifier));
        assertThat(answers.get(0)).contains("bad_request");
        assertThat(client.connection.isOpen()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "x", "[]", "{\"command\":\"subscribe\"}", "{\"command\":\"x\",\"identifier\":\"\"}"})
    void aFrameThatIsNotActionCableEndsTheConnectionBeforeTheNextCommand(String frame) {
        assertThat(client.say(frame, command("subscribe", ID)))
                .singleElement()
                .asString()
                .startsWith("{\"type\":\"disconnect\",\"reason\":\"invalid_request\",\"reconnect\":false,\"message\"");
        assertThat(client.closes).isEqualTo(1);
        assertThat(rig.cable.isEmpty()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"exception", "error"})
    void aChannelThatThrowsTellsTheClientNothingOfIt(String kind) {
        client.say(command("subscribe", ID));
        assertThat(client.say(message(ID, "{\"fail\":\"" + kind + "\"}"), message(ID, "{}")))
                .satisfiesExactly(
                        error -> assertThat(error).contains("server_error").doesNotContain("private"),
                        echo -> assertThat(echo).endsWith("\"message\":{}}"));
    }

    @Test
    void everySubscriptionIsClosedAlthoughOneThrows() {
        client.say(command("subscribe", "{\"channel\":\"Echo\",\"failToClose\":1}"), command("subscribe", ID));
        client.connection.lost();
        rig.settle();
        assertThat(channel.open).hasValue(0);
        assertThat(rig.cable.isEmpty()).isTrue();
    }

    @Test
    void commandsStillRunAfterTheClientLeftButNotAfterItWasRevoked() {
        Rig.Client revoked = rig.connect("bob");
        for (Rig.Client each : List.of(client, revoked)) {
            each.connection.receive(command("subscribe", "{\"channel\":\"Echo\",\"fail\":\"refusal\"}"));
        }
        client.connection.lost();
        rig.cable.revoke("bob", null, false);
        rig.settle();
        assertThat(rig.cable.counters().refusals()).isEqualTo(1);
    }

    @Test
    void hugeNumbersAreRefusedBeforeAnyoneComputesWithThem() {
        client.say(command("subscribe", ID));
        for (String number : List.of("1e999999999", "1E-99999", "9".repeat(1001))) {
            assertThat(client.say(message(ID, "{\"n\":" + number + "}")).get(0)).contains("bad_request", "exponent");
        }
        assertThat(client.say(message(ID, "{\"a\":-1.5e+308,\"e\":-123456,\"s\":\"1e999999999 \\\" [[[\"}"))
                        .get(0))
                .doesNotContain("error");
    }

    @Test
    void aBurstOfTenThousandWithItsRepeatsIsAdmittedAndTheBucketRefills() {
        IntStream.range(0, 5000).forEach(i -> {
            String identifier = "{\"channel\":\"Echo\",\"n\":" + i + "}";
            client.say(command("subscribe", identifier), message(identifier, "{}"));
        });
        rig.pass(500);
        IntStream.range(0, 5000)
                .forEach(i -> client.say(command("subscribe", "{\"channel\":\"Echo\",\"n\":" + i + "}")));
        assertThat(client.connection.isOpen()).isTrue();
        assertThat(channel.open).hasValue(5000);

        IntStream.range(0, 800).forEach(i -> client.connection.receive(command("unsubscribe", "")));
        assertThat(client.say()).singleElement().asString().contains("limit_exceeded", "commands-per-second");
    }

    @Test
    void theMessageLimitCountsBytes() {
        Rig small = new Rig(Map.of("liverecord.limits.message-size", "1KB"), channel);
        assertThat(small.connect("ann").say(command("unsubscribe", "x".repeat(900))))
                .isEmpty();
        assertThat(small.connect("ann").say(command("unsubscribe", "漢".repeat(400))))
                .singleElement()
                .asString()
                .contains("limit_exceeded", "liverecord.limits.message-size");
    }

    @Test
    void longIdentifiersCannotFillTheHeap() {
        Rig.Client greedy = new Rig(Map.of("liverecord.limits.queue-size", "64KB"), channel).connect("ann");
        IntStream.range(0, 20)
                .forEach(i -> greedy.say(
                        command("subscribe", "{\"channel\":\"Echo\",\"n\":\"" + "x".repeat(10_000) + i + "\"}")));
        assertThat(channel.open).hasValue(7);
    }
}
