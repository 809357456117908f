package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.testing.Dbms;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The status names what keeps a node from catching up, going by what the database does. */
class ObstacleTest extends OnTracker {
    private static final String BROADCAST =
            "INSERT INTO live_record_update (transaction_name, kind, subject, payload) SELECT 'test', 'BROADCAST', 'news', ";

    @Test
    void aLogThatGetsNoPositionsIsAnObstacleThoughRoundsSucceed() throws SQLException {
        List<LogEntry> heard = new ArrayList<>();
        engine.signals().listen(heard::add);
        try (Connection frozenNode = log.pool().connect()) {
            frozenNode.setAutoCommit(false);
            frozenNode
                    .createStatement()
                    .execute(
                            stack.dbms() != Dbms.H2
                                    ? "SELECT 1 FROM live_record_head FOR UPDATE"
                                    : "ALTER TABLE live_record_head ADD CONSTRAINT frozen CHECK (log_position < 0) NOCHECK");
            log.sql(BROADCAST + "'1'");

            engine.cycle();

            assertThat(obstacle()).isEqualTo(Status.Obstacle.NUMBERING);
            assertThat(heard).isEmpty();
            frozenNode.rollback();
        }
        log.sql("ALTER TABLE live_record_head DROP CONSTRAINT IF EXISTS frozen");
        engine.settle();

        assertThat(obstacle()).isEqualTo(Status.Obstacle.NONE);
        assertThat(heard).extracting(entry -> entry.note().kind()).containsExactly(EntryKind.BROADCAST);
    }

    @Test
    void aConnectionThatDiesInAPolicyIsAnOutageWhateverThePolicyThrows() throws SQLException {
        createTasks(1);
        FaultyStore store = new FaultyStore(log.store());
        engine = new TestEngine(log, store);
        TestClient client = engine.connect("ann");
        client.follow("Task", 1);
        engine.settle();
        client.takeOps();
        policy.beforeAnswer = task -> {
            policy.beforeAnswer = later -> {};
            try {
                store.runInSnapshot(stack.dbms().endOwnConnection());
            } catch (RuntimeException lost) {
                throw new IllegalStateException("No cause is given");
            }
        };
        update(1, task -> task.title = "changed");

        // H2's database ends with its last connection.
        try (Connection spare = log.pool().connect()) {
            engine.cycle();
            assertThat(obstacle()).isEqualTo(Status.Obstacle.DATABASE);
            assertThat(spare.isValid(0)).isTrue();
            engine.settle();
        }

        assertThat(client.takeOps()).noneMatch(op -> op.startsWith("[\"hide\""));
        assertThat(client.record("Task", 1).getString("title")).isEqualTo("changed");
    }

    @Test
    void moreSignalsThanARoundCanHoldAreSkippedAsIfPruned() {
        createTasks(1);
        TestQuery all = engine.connect("ann").query("Task", "{}");
        engine.settle();
        AtomicInteger losses = new AtomicInteger();
        engine.signals().onLoss(losses::incrementAndGet);

        log.sql(BROADCAST + "repeat('1', 700000) FROM " + stack.dbms().numbers(1, 101));
        create(2, task -> {});
        engine.settle();
        log.sql("DELETE FROM live_record_update");

        assertThat(losses).hasValue(1);
        assertThat(all.ids).isEqualTo(ids(1, 2));
    }

    private Status.Obstacle obstacle() {
        return engine.engine().status().obstacle();
    }
}
