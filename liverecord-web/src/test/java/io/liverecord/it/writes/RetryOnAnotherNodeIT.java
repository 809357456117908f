package io.liverecord.it.writes;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.app.writes.Board;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RetryOnAnotherNodeIT extends OnServer {
    @Test
    void twoDeploymentsOnOneDatabaseApplyAWriteOnce() {
        try (TestApp other =
                deploy(TestWar.named("writes-node").packageOf(Board.class).database(app().database()))) {
            CompletableFuture<Reply> there = CompletableFuture.supplyAsync(() -> create(other));

            assertThat(create(app()).body()).isEqualTo(there.join().body());
            assertThat(app().sql("SELECT id FROM w_board WHERE title = 'on two nodes'"))
                    .hasSize(1);
        }
    }

    private static Reply create(TestApp node) {
        return node.as("ann")
                .with("Idempotency-Key", "roamer.1")
                .post("live-record/records/Board", Map.of("title", "on two nodes"))
                .ok();
    }
}
