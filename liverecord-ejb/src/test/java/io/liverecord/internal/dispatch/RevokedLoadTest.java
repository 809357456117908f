package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RevokedLoadTest extends OnTracker {
    @Test
    void aLoadSendsNothingThatWasWrittenAfterItsViewerWasReauthorized() {
        createTasks(1);
        engine.settle();
        TestClient client = engine.connect("ann");
        client.query("Task", "{}");
        engine.cycle();

        log.publisher().reauthorize("ann");
        update(1, task -> task.title = "afterwards");
        while (engine.turn()) {
            assertThat(client.takeOps()).noneMatch(op -> op.contains("afterwards"));
        }

        engine.settle();
        assertThat(client.takeOps()).contains("[\"resync\"]");
        assertThat(client.record("Task", 1).getString("title")).isEqualTo("afterwards");
    }
}
