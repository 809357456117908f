package io.liverecord.it.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestDatabase;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

/** What a policy reads, on the server's own provider, with weaving and its shared cache. */
class SnapshotIT extends OnServer {
    private final Items items = new Items(app());

    @Test
    void aPolicyReadsPastTheSharedCacheAndWritesNothing() {
        long id = items.create();
        items.get(id, "cached");
        app().sql("UPDATE log_shelf SET label = 'new' WHERE id = " + id);
        var before = items.get(id, "cached");

        assertThat(items.get(id, "fresh")).hasToString("[\"new\",\"new\"]");
        assertThat(items.get(id, "cached")).isEqualTo(before);
        assertThat(items.stock(id)).isZero();
    }

    @Test
    void aSnapshotPutsNothingIntoTheSharedCache() {
        app().sql("INSERT INTO log_shelf (id, label) VALUES (5, 'old')");
        app().sql("INSERT INTO log_item (id, stock, shelf_id) VALUES (5, 0, 5)");
        items.get(5, "fresh");
        app().sql("UPDATE log_shelf SET label = 'new' WHERE id = 5");

        assertThat(items.get(5, "cached")).hasToString("[false,\"new\"]");
    }

    @Test
    void aPolicysOwnEntityManagerSharesTheSnapshot() {
        long from = items.create();
        long to = items.create();

        assertThat(items.post(from, "transfer")).hasToString("[0,0]");
        assertThat(items.stock(to)).isEqualTo(5);
    }

    @Test
    void aSwallowedFailureIsNoticedAndLeavesThePoolAsItWas() {
        assertThat(items.post(0, "swallow")).hasToString("[true,true]");

        String unfinished = TestDatabase.isPostgres()
                ? "SELECT state FROM pg_stat_activity WHERE datname = current_database() AND state LIKE 'idle in%'"
                : "SELECT isolation_level FROM information_schema.sessions WHERE isolation_level <> 'READ COMMITTED'";
        Awaitility.await()
                .untilAsserted(() -> assertThat(items.column(unfinished)).isEmpty());
    }

    @Test
    void aReadInTheCallersTransactionSeesItsWritesAndAddsNone() {
        long written = items.create();
        long copied = items.create();

        assertThat(items.commits(written, "read-own")).isTrue();
        assertThat(items.stock(written)).isOne();
        assertThat(items.stock(copied)).isOne();
    }

    @Test
    void snapshotsGiveTheirConnectionsBack() {
        long id = items.create();
        for (int i = 0; i < 40; i++) {
            assertThat(items.get(id, "fresh")).hasSize(2);
            assertThat(items.post(id, "number").getInt(0)).isPositive();
        }
    }
}
