package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.testing.Dbms;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** A migration that rewrites a table while clients load or follow it changes nothing in them. */
class MigrationTest extends OnTracker {
    private static int width = 300;

    @Test
    void aQueryThatOpensDuringARewriteGetsEveryRecord() throws SQLException {
        createTasks(3);
        TestClient client = engine.connect("ann");
        engine.settle();

        TestQuery all = client.query("Task", "{}");
        settleDuringRewrite();

        assertThat(all.ids).isEqualTo(ids(1, 2, 3));
    }

    @Test
    void aRecordThatChangedJustBeforeARewriteStays() throws SQLException {
        createTasks(3);
        TestClient client = engine.connect("ann");
        TestQuery all = client.query("Task", "{}");
        // Enough reads for the driver to keep its statements prepared on the server.
        for (int i = 0; i < 8; i++) {
            update(2, task -> task.points++);
            engine.settle();
        }

        update(2, task -> task.title = "changed");
        settleDuringRewrite();

        assertThat(all.ids).isEqualTo(ids(1, 2, 3));
        assertThat(client.records("Task").toString()).contains("changed");
    }

    /** The migration commits when the engine's snapshot has begun and waits for the table. */
    private void settleDuringRewrite() throws SQLException {
        if (!stack.isPostgres()) {
            // Their DDL commits by itself, so it cannot be held open.
            String change = stack.dbms() == Dbms.H2 ? "ALTER title SET DATA TYPE" : "MODIFY title";
            log.sql("ALTER TABLE Task " + change + " varchar(" + --width + ")");
            engine.settle();
            return;
        }
        try (Connection migration = log.pool().connect()) {
            migration.setAutoCommit(false);
            migration
                    .createStatement()
                    .execute("ALTER TABLE Task ALTER title TYPE varchar(" + --width + ") USING trim(title)");
            CompletableFuture<Void> committed = CompletableFuture.runAsync(() -> commitWhenAwaited(migration));
            engine.settle();
            committed.join();
        }
    }

    private static void commitWhenAwaited(Connection migration) {
        await().until(() -> {
            try (ResultSet waiting = migration
                    .createStatement()
                    .executeQuery("SELECT FROM pg_locks WHERE NOT granted AND relation = 'task'::regclass")) {
                if (!waiting.next()) {
                    return false;
                }
            }
            migration.commit();
            return true;
        });
    }
}
