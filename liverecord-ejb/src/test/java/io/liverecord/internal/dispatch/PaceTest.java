package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class PaceTest {
    private static final Duration WORK = Duration.ofMillis(1);

    @Test
    void theRestGrowsWithTheChangesUpToALimit() {
        assertThat(restAfter(0, 0)).isZero();
        assertThat(restAfter(1, 0)).isEqualTo(WORK);
        assertThat(restAfter(10, 0)).isEqualTo(WORK.multipliedBy(10));
        assertThat(restAfter(5_000, 0)).isEqualTo(WORK.multipliedBy(24));
        assertThat(restAfter(1, 10_000)).isEqualTo(Duration.ofMillis(40));
    }

    private static Duration restAfter(int changes, int receivers) {
        return Duration.ofNanos(
                Pace.restAfter(WORK.toNanos(), new Engine.Outcome(changes, receivers, false, false), 1));
    }
}
