package io.liverecord.internal.log;

import static io.liverecord.internal.log.BacklogStepsTest.RELEASED_NUMBERING;
import static io.liverecord.internal.log.BacklogStepsTest.backlog;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.database.postgresql.SettledIds;
import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.persistence.Jdbc;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Polls beside a snapshot that stays open, as that of pg_dump does, and the shortcut that keeps them flat. */
class OldSnapshotTest {
    private static final int MANY = 2 * SettledIds.STRIDE;

    private TestLog log;
    private Database other;
    private long position;

    @BeforeEach
    void open() throws SQLException {
        log = Bank.on(Stack.HIBERNATE_POSTGRES).open();
        other = Database.at(log.url());
    }

    @AfterEach
    void close() throws SQLException {
        other.close();
        log.close();
    }

    @Test
    void anIdlePollReadsAboutAsManyPagesAfterManyChanges() throws SQLException {
        other.run("BEGIN ISOLATION LEVEL REPEATABLE READ");
        other.run("SELECT count(*) FROM account");
        // Another node numbers, in so many steps that the head's old versions fill pages too.
        log.sql(backlog("Account", 40_000) + RELEASED_NUMBERING + "; DO $$ BEGIN FOR step IN 1..4000 LOOP"
                + " UPDATE live_record_head SET format_version = 1; END LOOP; END $$; ANALYZE");
        poll();
        poll();

        long before = pagesRead();
        poll();
        assertThat(pagesRead() - before).isBetween(1L, 40L);

        log.publisher().changed(Account.class, List.of(7L));
        before = pagesRead();
        assertThat(poll()).containsExactly("UPDATE Account 7");
        assertThat(pagesRead() - before).isBetween(1L, 80L);
    }

    @Test
    void findsARowThatCommitsLongAfterThoseWithHigherIds() throws SQLException {
        other.run("BEGIN");
        other.run(backlog("Branch", 1));
        for (int i = 0; i < 3; i++) {
            log.sql(backlog("Account", MANY));
            assertThat(poll()).hasSize(MANY);
        }
        other.run("COMMIT");

        assertThat(Bank.entries(log.store(), position)).containsExactly("UPDATE Branch 1");
        assertThat(poll()).containsExactly("UPDATE Branch 1");
        assertThat(poll()).isEmpty();
    }

    @Test
    void findsRowsAfterTheLogWasEmptiedAndItsIdsBeganAgain() {
        settleMany();
        log.sql("TRUNCATE live_record_update RESTART IDENTITY;" + backlog("Branch", 1));

        assertThat(poll()).containsExactly("UPDATE Branch 1");
        // The first poll may have read the row before it could number it.
        poll();
        assertThat(poll()).isEmpty();
    }

    @Test
    void findsARowWithAnOldIdAfterTheNextPruning() {
        settleMany();
        log.sql("UPDATE live_record_update SET log_position = NULL WHERE id = 5");

        log.store().prune();
        assertThat(poll()).containsExactly("UPDATE Account 5");
    }

    @Test
    void findsRowsFromASequenceWithACache() throws SQLException {
        log.sql("ALTER TABLE live_record_update ALTER id SET CACHE 10");
        other.run(backlog("Branch", 1));
        settleMany();
        other.run(backlog("Branch", 1));

        assertThat(poll()).containsExactly("UPDATE Branch 1");
    }

    private void settleMany() {
        log.sql(backlog("Account", MANY));
        poll();
        poll();
    }

    /** What a dispatcher does: numbers, and reads what is new. */
    private List<String> poll() {
        log.store().number();
        long from = position;
        position = log.store().read(Snapshot::head).position();
        return Bank.entries(log.store(), from);
    }

    /** The node has used one connection, which is told to publish its counts. */
    private long pagesRead() {
        log.write(manager -> new Jdbc(manager).query("SELECT pg_stat_force_next_flush()", row -> true));
        return log.compute(manager -> new Jdbc(manager)
                .query(
                        "SELECT sum(heap_blks_hit + heap_blks_read + idx_blks_hit + idx_blks_read)"
                                + " FROM pg_statio_user_tables WHERE relname LIKE 'live_record%'",
                        row -> row.getLong(1))
                .get(0));
    }
}
