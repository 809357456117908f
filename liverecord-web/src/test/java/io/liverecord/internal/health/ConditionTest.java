package io.liverecord.internal.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.config.Settings;
import io.liverecord.internal.dispatch.Status;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionTest {
    @ParameterizedTest
    @CsvSource({
        "false, true, 0, 1s, true",
        "true, true, 0, 1s, false",
        "false, false, 0, 1s, false",
        "false, true, 600, 1s, false",
        "false, true, 600, 1h, true"
    })
    void aNodeIsReadyWhileItReadsTheLogInTime(
            boolean failing, boolean alive, int lagSeconds, String poll, boolean ready) {
        Status status = new Status(
                failing ? Status.Obstacle.DATABASE : Status.Obstacle.NONE,
                System.nanoTime(),
                System.nanoTime() - Duration.ofSeconds(lagSeconds).toNanos(),
                0,
                0,
                0,
                0);
        Settings settings = Settings.of(Map.of("liverecord.log.poll-interval", poll));

        assertThat(Condition.of(status, alive, settings).isReady()).isEqualTo(ready);
    }

    /** A long poll interval excuses lag, but no obstacle. */
    @ParameterizedTest
    @CsvSource({
        "NONE, 0, 1s, true,",
        "ROUND, 0, 1s, true,",
        "NUMBERING, 0, 1s, true,",
        "NONE, 10, 1s, true, dispatcher",
        "NONE, 10, 1h, true,",
        "DATABASE, 10, 1h, false, database",
        "ROUND, 10, 1h, true, rounds",
        "ROUND, 600, 1h, false, rounds",
        "NUMBERING, 600, 1h, false, numbered"
    })
    void anObstacleThatLastsMakesANodeBehindAndThenUnfit(
            Status.Obstacle obstacle, int seconds, String poll, boolean ready, String reason) {
        long since = System.nanoTime() - Duration.ofSeconds(seconds).toNanos();
        Settings settings = Settings.of(Map.of("liverecord.log.poll-interval", poll));

        Condition condition = Condition.of(new Status(obstacle, since, since, 0, 0, 0, 0), true, settings);

        assertThat(condition.isReady()).isEqualTo(ready);
        if (reason == null) {
            assertThat(condition.stall()).isNull();
        } else {
            assertThat(condition.stall()).contains(reason);
        }
    }
}
