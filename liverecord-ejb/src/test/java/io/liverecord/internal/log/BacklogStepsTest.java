package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.log.Bank.Account;
import io.liverecord.testing.Dbms;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However much waits in the log, each statement handles a bounded part of it. */
class BacklogStepsTest {
    /** The numbering of the first release, which must go on working beside this one. */
    static final String RELEASED_NUMBERING = """
            WITH next AS (
                SELECT log_position + 1 AS log_position FROM live_record_head
                WHERE (SELECT min(id + 0) FROM live_record_update WHERE log_position IS NULL) IS NOT NULL
                FOR UPDATE
            ), numbered AS (
                UPDATE live_record_update SET log_position = (SELECT log_position FROM next), numbered_at = 1
                WHERE log_position IS NULL AND EXISTS (SELECT FROM next)
                RETURNING 1
            )
            UPDATE live_record_head SET log_position = (SELECT log_position FROM next) WHERE EXISTS (SELECT FROM numbered)""";

    private TestLog log;

    static Stream<Stack> oneStackPerDatabase() {
        return Stack.selected().filter(stack -> stack.isHibernate() == stack.isPostgres());
    }

    static String backlog(String subject, int rows) {
        return backlog(Dbms.POSTGRESQL, subject, rows);
    }

    private static String backlog(Dbms dbms, String subject, int rows) {
        return "INSERT INTO live_record_update (transaction_name, kind, subject, record_key) SELECT 't', 'UPDATE', '"
                + subject + "', n FROM " + dbms.numbers(1, rows) + ";";
    }

    @AfterEach
    void close() {
        log.close();
    }

    @Test
    void numbersABacklogThatNoSingleStatementCouldFinish() {
        log = Bank.on(Stack.HIBERNATE_POSTGRES).open();
        log.sql(backlog("Account", 20_000));
        cancelStatementsOver(3_000, "UPDATE", "NEW");

        await().until(() -> !log.store().number());

        List<LogEntry> entries = log.store().read(snapshot -> snapshot.entriesAfter(0, 30_000));
        assertThat(entries).hasSize(20_000).allMatch(LogEntry::isNumbered);
        assertThat(entries.stream().map(LogEntry::id)).isSorted();
        assertThat(entries.stream().map(LogEntry::position).distinct())
                .containsExactlyElementsOf(LongStream.rangeClosed(
                                1, log.store().read(Snapshot::head).position())
                        .boxed()
                        .toList());
    }

    @Test
    void leavesNoGapWhenItRacesANodeOfTheFirstRelease() throws SQLException {
        log = Bank.on(Stack.HIBERNATE_POSTGRES).open();
        int rounds = 150;
        int each = 40;
        try (Database released = Database.at(log.url())) {
            CompletableFuture<Void> own = CompletableFuture.runAsync(() -> {
                for (int i = 0; i < rounds; i++) {
                    log.publisher()
                            .changed(
                                    Account.class,
                                    LongStream.range(0, each).boxed().toList());
                    Bank.settle(log.store());
                }
            });
            for (int i = 0; i < rounds; i++) {
                released.run(backlog("Branch", each));
                released.run(RELEASED_NUMBERING);
            }
            own.join();
        }
        long head = Bank.settle(log.store());

        List<LogEntry> entries = log.store().read(snapshot -> snapshot.entriesAfter(0, 30_000));
        assertThat(entries).hasSize(2 * rounds * each);
        assertThat(entries.stream().map(LogEntry::position).distinct())
                .containsExactlyElementsOf(
                        LongStream.rangeClosed(1, head).boxed().toList());
    }

    @Test
    void prunesAHugePositionInSteps() {
        log = Bank.on(Stack.ECLIPSELINK_POSTGRES).open();
        log.sql(backlog("Branch", 2) + backlog("Account", 3 * Pruner.BATCH_ROWS) + RELEASED_NUMBERING);
        log.publisher().changed(Account.class, List.of(1L));
        log.store().number();
        cancelStatementsOver(Pruner.BATCH_ROWS, "DELETE", "OLD");
        // The second step fails, which shows what a reader meets between two steps.
        log.sql("CREATE TABLE hold (id bigint REFERENCES live_record_update); INSERT INTO hold VALUES ("
                + (Pruner.BATCH_ROWS + 10) + ")");

        assertThatThrownBy(log.store()::prune).hasStackTraceContaining("hold");
        assertThat(Bank.entries(log.store(), 0))
                .startsWith("MODEL Branch", "MODEL Account", "UPDATE Account " + (Pruner.BATCH_ROWS - 1));
        assertThat(reached()).containsExactly(1L, 2L);

        log.sql("DROP TABLE hold");
        log.store().prune();
        assertThat(Bank.entries(log.store(), 0)).containsExactly("UPDATE Account 1");
        assertThat(reached()).containsExactly(1L, 2L);
    }

    @ParameterizedTest
    @MethodSource("oneStackPerDatabase")
    @Tag(Dbms.CONTRACT)
    void searchesABacklogAWindowAtATime(Stack stack) {
        log = Bank.on(stack).open();
        log.publisher().disconnect("first");
        log.sql(backlog(stack.dbms(), "Account", LogScan.WINDOW_ROWS - 2));
        log.publisher().disconnect("last of a window");
        log.publisher().disconnect("first of the next");
        log.sql(backlog(stack.dbms(), "Branch", 1));
        Runnable findsAll = () -> log.store().read(snapshot -> {
            log.pool().takeStatements();
            assertThat(snapshot.changedSubjectsAfter(0)).containsExactlyInAnyOrder("Account", "Branch");
            assertThat(log.pool().takeStatements()).hasSize(2);
            assertThat(snapshot.entriesAfter(0, Set.of(EntryKind.DISCONNECT), null, 0, 10))
                    .extracting(entry -> entry.note().subject())
                    .containsExactly("first", "last of a window", "first of the next");
            assertThat(snapshot.entriesAfter(0, Set.of(EntryKind.DISCONNECT), null, 0, 1))
                    .hasSize(1);
            return null;
        });

        findsAll.run();
        await().atMost(Duration.ofMinutes(1)).until(() -> !log.store().number());
        findsAll.run();
    }

    /** Stands in for statement_timeout, by rows and not by time, with the same SQL state. */
    private void cancelStatementsOver(int rows, String command, String table) {
        log.sql("""
                CREATE FUNCTION cancel_large() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                    IF (SELECT count(*) FROM written) > %d THEN RAISE query_canceled; END IF;
                    RETURN NULL;
                END $$;
                CREATE TRIGGER cancel_large AFTER %s ON live_record_update REFERENCING %s TABLE AS written
                EXECUTE FUNCTION cancel_large()""".formatted(rows, command, table));
    }

    private List<Long> reached() {
        return log.store()
                .read(snapshot ->
                        LongStream.range(0, 4).filter(snapshot::reaches).boxed().toList());
    }
}
