package io.liverecord.internal.cable;

import static io.liverecord.internal.cable.EchoChannel.ID;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class FrameFuzzTest {
    private static final List<String> PIECES = List.of(
            "{",
            "}",
            "[",
            "]",
            "\"",
            "\\",
            ":",
            ",",
            "null",
            "-",
            "1e99999999",
            "\0",
            "\ud83d",
            "\\u",
            "\\ud83d",
            " ",
            "[".repeat(5000),
            "{\"a\":".repeat(100),
            "9".repeat(2000),
            "\"command\":7,",
            "\"channel\":{},");

    private final Random random = new Random(20_240_229);

    @Test
    void aMangledFrameGetsANamedAnswerAndHarmsNobodyElse() {
        EchoChannel channel = new EchoChannel();
        Rig rig = new Rig(Map.of("liverecord.limits.commands-per-second", "100000"), channel);
        Rig.Client bystander = rig.connect("bob");
        bystander.say(Rig.command("subscribe", ID));
        Set<String> outcomes = new TreeSet<>();

        for (int i = 0; i < 20_000; i++) {
            Rig.Client client = rig.connect("ann");
            client.say(Rig.command("subscribe", ID));
            for (String answer : client.say(mangledFrame())) {
                outcomes.add(outcome(rig.cable.json().object(answer, "The answer")));
            }
            client.connection.lost();
        }

        assertThat(outcomes)
                .containsExactly(
                        "confirm_subscription",
                        "disconnect invalid_request",
                        "disconnect limit_exceeded",
                        "echo",
                        "error bad_request",
                        "error limit_exceeded",
                        "reject_subscription");
        assertThat(bystander.say(Rig.message(ID, "{}"))).containsExactly(Frames.message(ID, "{}"));
        assertThat(channel.open).hasValue(1);
        assertThat(rig.cable.counters().connections()).isEqualTo(1);
    }

    private String mangledFrame() {
        String data = "{\"action\":\"speak\",\"list\":[1,2.5,{\"a\":null}]}";
        return switch (random.nextInt(4)) {
            case 0 -> mangle(Rig.command("subscribe", ID));
            case 1 -> mangle(Rig.message(ID, data));
            case 2 -> Rig.command("subscribe", mangle(ID));
            default -> Rig.message(ID, mangle(data));
        };
    }

    private String mangle(String valid) {
        StringBuilder text = new StringBuilder(valid);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length() + 1);
            int removed = random.nextBoolean() ? 0 : random.nextInt(12);
            text.replace(at, at + removed, random.nextInt(4) == 0 ? "" : PIECES.get(random.nextInt(PIECES.size())));
        }
        return text.toString();
    }

    private static String outcome(JsonObject frame) {
        if (frame.containsKey("type")) {
            return (frame.getString("type") + " " + frame.getString("reason", "")).strip();
        }
        JsonObject error = frame.getJsonObject("message").getJsonObject("error");
        return error == null ? "echo" : "error " + error.getString("code");
    }
}
