package io.liverecord.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class AnnouncerTest {
    @Test
    void anEventIsFiredThoughTheServerRefusesTheCall() {
        assertThat(runsThrough(work -> {
                    throw new IllegalStateException("undeploying");
                }))
                .isOne();
    }

    @Test
    void anEventIsNotFiredAgainWhenTheCallFailsOnItsWayBack() {
        assertThat(runsThrough(work -> {
                    work.run();
                    throw new IllegalStateException("cannot resume the transaction");
                }))
                .isOne();
    }

    private static int runsThrough(Component component) {
        AtomicInteger runs = new AtomicInteger();
        Announcer.runOnce(component, runs::incrementAndGet);
        return runs.get();
    }
}
