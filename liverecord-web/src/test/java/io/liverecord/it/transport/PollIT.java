package io.liverecord.it.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PollIT extends OnServer {
    @Test
    void aPollCarriesTheFramesOfASocket() {
        PollClient poll = new PollClient(app().as("ann", "admin"));
        poll.send(Probe.subscribe(Probe.CHANNEL), Probe.perform(Map.of("action", "whoAmI")));

        assertThat(poll.awaitMessage().getString("message")).isEqualTo("ann, admin");
        poll.awaitType("ping");
        assertThat(poll.frames)
                .map(frame -> frame.getString("type", "message"))
                .filteredOn(type -> !type.equals("ping"))
                .containsExactly("welcome", "confirm_subscription", "message");
    }

    @Test
    void megabytesArriveWholeAndInOrder() {
        PollClient poll = new PollClient(app().anonymous());
        poll.send(Probe.subscribe(Probe.CHANNEL), Probe.perform(Map.of("action", "flood", "blocks", 80)));

        poll.await(frame -> frame.get("message") instanceof Map<?, ?> message
                && message.get("n").toString().equals("79"));
        assertThat(poll.frames)
                .filteredOn(frame -> !frame.containsKey("type"))
                .map(frame -> frame.getJsonObject("message").getInt("n"))
                .isEqualTo(IntStream.range(0, 80).boxed().toList());
    }

    @Test
    void aConnectionBelongsToItsViewerUntilItIsDeleted() {
        Caller ann = app().as("ann");
        PollClient poll = new PollClient(ann);
        for (Caller other : List.of(app().as("bob"), app().as("ann", "admin"), app().anonymous())) {
            assertThat(other.post(poll.address + "/receive", "{\"received\":0}").status())
                    .isEqualTo(404);
            assertThat(other.post(poll.address + "/send", "{\"frames\":[]}").status())
                    .isEqualTo(404);
            assertThat(other.delete(poll.address).status()).isEqualTo(404);
        }
        poll.awaitType("welcome");

        assertThat(ann.delete(poll.address).status()).isEqualTo(204);
        assertThat(Probe.error(ann.post(poll.address + "/receive", "{\"received\":1}")))
                .startsWith("404 not_found");
    }

    @Test
    void badBodiesAreRefusedAndTheConnectionLives() {
        Caller anyone = app().anonymous();
        PollClient poll = new PollClient(anyone);
        for (String body : List.of("{}", "{\"received\":-1}", "{\"received\":0.5}", "{\"received\":99}")) {
            assertThat(Probe.error(anyone.post(poll.address + "/receive", body)))
                    .contains("400 bad_request", "received");
        }
        assertThat(Probe.error(anyone.post(poll.address + "/send", "{\"frames\":[1]}")))
                .contains("400 bad_request", "frames");
        poll.send(Probe.subscribe(Probe.CHANNEL));
        poll.awaitType("confirm_subscription");
    }
}
