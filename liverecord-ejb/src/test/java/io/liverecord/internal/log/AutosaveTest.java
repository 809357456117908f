package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.vendors.Databases;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The driver's option that puts a savepoint before each statement. */
class AutosaveTest {
    @Test
    void aCurrentDriverReadsASnapshot() {
        String url = Stack.HIBERNATE_POSTGRES.newDatabase();
        try (TestLog log =
                TestLog.on(Stack.HIBERNATE_POSTGRES).open(url + (url.contains("?") ? "&" : "?") + "autosave=always")) {
            assertThat(log.store().read(Snapshot::head).position()).isZero();
        }
    }

    @Test
    void theSavepointOfAnOlderOneIsExplained() {
        try (TestLog log = TestLog.on(Stack.HIBERNATE_POSTGRES).open()) {
            assertThatThrownBy(() -> log.write(manager -> {
                        Jdbc jdbc = new Jdbc(manager);
                        jdbc.update("SAVEPOINT PGJDBC_AUTOSAVE");
                        Databases.of(jdbc, false).inSnapshot(jdbc, Duration.ofSeconds(5), heads -> heads);
                    }))
                    .hasMessageContaining("use version 42.7.10 or later");
        }
    }
}
