package io.liverecord.it.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.log.LogEvents;
import io.liverecord.it.app.log.LogSeed;
import io.liverecord.it.harness.OnServer;
import org.junit.jupiter.api.Test;

/** A commit is logged and announced once, and nothing else is. */
class CaptureIT extends OnServer {
    private final Items items = new Items(app());

    @Test
    void everyKindOfWriteIsLoggedAndObserved() {
        long id = items.create();
        for (String scenario : new String[] {"update", "flush", "tag", "bulk", "remove"}) {
            assertThat(items.commits(id, scenario)).as(scenario).isTrue();
        }
        assertReported(id, "CREATE", "UPDATE", "UPDATE", "UPDATE", "UPDATE", "DESTROY");
    }

    @Test
    void aTransactionCostsOneStatement() {
        assertThat(app().statementsDuring(items::create))
                .filteredOn(sql -> sql.startsWith("INSERT INTO live_record_update"))
                .hasSize(1);
    }

    @Test
    void aFailedWriteLeavesNoTrace() {
        long id = items.create();
        assertThat(items.commits(id, "flush-then-doom")).isFalse();
        assertThat(items.commits(id, "remove-shelf")).isFalse();

        assertReported(id, "CREATE");
        assertThat(items.column(
                        "SELECT kind FROM live_record_update WHERE subject = 'LogShelf' AND record_key = '" + id + "'"))
                .containsExactly("CREATE");
    }

    @Test
    void aWriteThatCannotBeLoggedDoesNotCommit() {
        long id = items.create();
        app().sql("ALTER TABLE live_record_update ADD CONSTRAINT log_refusal"
                + " CHECK (NOT (subject = 'LogItem' AND kind = 'UPDATE' AND record_key = '" + id + "'))");
        try {
            assertThat(items.commits(id, "update")).isFalse();
        } finally {
            app().sql("ALTER TABLE live_record_update DROP CONSTRAINT log_refusal");
        }
        assertThat(items.stock(id)).isZero();
        assertReported(id, "CREATE");
    }

    @Test
    void anInnerTransactionIsLoggedApartFromTheOuter() {
        long outer = items.create();
        long inner = items.create();
        assertThat(items.commits(outer, "inner-commits")).isFalse();

        assertReported(outer, "CREATE");
        assertReported(inner, "CREATE", "UPDATE");
    }

    @Test
    void aFlushAfterTheLogWasWrittenIsLoggedToo() {
        long late = items.create();
        long early = items.create();
        assertThat(items.commits(late, "flush-after-log")).isTrue();

        assertThat(items.stock(late)).isOne();
        assertReported(late, "CREATE", "UPDATE");
        assertReported(early, "CREATE", "UPDATE");
    }

    @Test
    void anObserverCanPublishAfterARequestAndAfterATimer() {
        app().anonymous().post("api/log/" + LogEvents.ECHOED + "/create", null).ok();
        assertReported(LogEvents.ECHOED + 1, "UPDATE");

        items.updateByTimer(LogEvents.ECHOED);
        await().untilAsserted(() -> assertReported(LogEvents.ECHOED, "CREATE", "UPDATE"));
        assertReported(LogEvents.ECHOED + 1, "UPDATE", "UPDATE");
    }

    @Test
    void aReceiptNamesTheCaller() {
        app().as("ann").post("api/log/2/write/receipt", null).ok();
        app().anonymous().post("api/log/2/write/receipt", null).ok();

        assertThat(
                        items.column(
                                "SELECT actor FROM live_record_update WHERE kind = 'RECEIPT' AND subject = 'LogItem' ORDER BY id"))
                .containsExactly("ann", null);
    }

    @Test
    void aStartupBeansWriteIsLogged() {
        assertReported(LogSeed.ID, "CREATE");
    }

    private void assertReported(long id, String... kinds) {
        assertThat(items.logged(id)).containsExactly(kinds);
        assertThat(items.observed(id)).containsExactly(kinds);
    }
}
