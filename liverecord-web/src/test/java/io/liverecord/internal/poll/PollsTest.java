package io.liverecord.internal.poll;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.cable.Goodbye;
import io.liverecord.internal.cable.Rig;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PollsTest {
    private final Rig rig = new Rig(Map.of());
    private final Polls polls = new Polls(rig.cable, rig.settings, rig);
    private final String id = polls.open(rig.admission("ann"));
    private final Polls.Poll poll = polls.find(id, Rig.viewer("ann"));
    private final PollWire wire = poll.wire();

    @BeforeEach
    void readWelcome() {
        assertThat(receive(0)).contains("welcome");
        wire.acknowledge(1);
    }

    @Test
    void aRequestWaitsForAFrameWhichIsKeptUntilItIsAcknowledged() {
        AtomicInteger woken = new AtomicInteger();
        wire.whenReady(woken::incrementAndGet);
        assertThat(woken).hasValue(0);
        send("a", "b");
        assertThat(woken).hasValue(1);

        assertThat(receive(1)).isEqualTo("{\"frames\":[\"a\",\"b\"]}");
        assertThat(receive(2)).isEqualTo("{\"frames\":[\"b\"]}");
        assertThatThrownBy(() -> receive(1)).isInstanceOf(Refusal.class);
        assertThatThrownBy(() -> receive(4)).isInstanceOf(Refusal.class);
    }

    @Test
    void whatIsNotFetchedStaysInTheBoundedQueue() {
        String large = "x".repeat(1 << 20);
        send(large, large);
        assertThat(poll.connection().isWritable()).isFalse();
        assertThat(receive(1).length()).isLessThan(large.length() + 100);
        assertThat(receive(2).length()).isGreaterThan(large.length());
        assertThat(poll.connection().isWritable()).isTrue();
    }

    @Test
    void anAnswerIsShortEnoughForASlowLine() {
        String frame = "x".repeat(60_000);
        send(frame, frame, frame);

        for (int received = 1; received <= 3; received++) {
            assertThat(receive(received).length()).isBetween(60_000, 61_000);
        }
    }

    @Test
    void aRevokedViewerGetsOnlyTheGoodbyeUnderAnyName() {
        send("fetched");
        receive(1);
        send("x".repeat(1 << 20), "queued");
        assertThatThrownBy(() -> polls.find(id, Rig.viewer(null))).isInstanceOf(Refusal.class);

        rig.cable.revoke("ann", null, false);

        assertThat(polls.find(id, Rig.viewer(null)).wire().fetch()).isEqualTo("{\"frames\":[]}");
        assertThat(receive(1))
                .isEqualTo("{\"frames\":[" + Text.json(Goodbye.DISCONNECT.frame()) + "],\"closed\":true}");
    }

    @Test
    void aClientThatStopsAskingIsForgotten() {
        rig.pass(29_999);
        polls.tick();
        assertThat(poll.connection().isOpen()).isTrue();
        rig.pass(1);
        polls.tick();
        rig.settle();
        assertThat(polls.isEmpty() && rig.cable.isEmpty()).isTrue();
    }

    private void send(String... frames) {
        for (String frame : frames) {
            poll.connection().send(frame);
        }
        rig.settle();
    }

    private String receive(long received) {
        wire.acknowledge(received);
        rig.settle();
        return wire.fetch();
    }
}
