package io.liverecord.internal.operations;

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
                failing, System.nanoTime() - Duration.ofSeconds(lagSeconds).toNanos(), 0, 0, 0, 0);
        Settings settings = Settings.of(Map.of("liverecord.log.poll-interval", poll));

        assertThat(Condition.of(status, alive, settings).isReady()).isEqualTo(ready);
    }
}
