package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.vendors.Databases;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every {@code Database} must do, beyond what the other tests with the tag {@code contract} ask of it. */
class DatabaseContractTest extends OnEveryStack {
    private static final Duration PAST_RETENTION = Duration.ofHours(25);

    @Test
    void aSnapshotBeginsBeforeItsFirstReadOfARecord() {
        log.persist(new Account(1, 5, null));

        int balance = store.read(snapshot -> {
            log.sql("UPDATE account SET balance = 6");
            return snapshot.entityManager().find(Account.class, 1L).balance;
        });

        assertThat(balance).isEqualTo(5);
    }

    @Test
    void aClientsWriteReadsWhatIsCommittedAfterItsFirstRead() {
        log.persist(new Account(1, 5, null));

        List<Integer> balances = log.compute(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            Databases.of(jdbc, false).beginWrite(jdbc);
            Receipts.find(manager, "key");
            log.sql("UPDATE account SET balance = 6");
            return jdbc.query("SELECT balance FROM account", row -> row.getInt(1));
        });

        assertThat(balances).containsExactly(6);
    }

    @Test
    void aSnapshotNeitherWaitsForAWriterNorHoldsOneUp() {
        log.persist(new Account(1, 5, null));
        try (var writer = log.begin()) {
            writer.run(manager -> manager.find(Account.class, 1L).balance = 6).prepare();

            store.read(snapshot -> {
                assertThat(snapshot.entityManager().find(Account.class, 1L).balance)
                        .isEqualTo(5);
                assertThat(snapshot.entriesAfter(0, 10)).hasSize(1);
                writer.commit();
                return log.persist(new Account(2, 0, null));
            });
        }
        assertThat(Bank.entries(store, 0)).hasSize(3);
    }

    @Test
    void numberingAndPruningPassAnOpenWriterWhoseRowsLieAmongTheirs() {
        try (var open = log.begin()) {
            log.publisher().changed(Account.class, List.of(1L));
            open.run(manager -> manager.persist(new Account(2, 0, null))).prepare();
            log.publisher().changed(Account.class, ids(Pruner.BATCH_ROWS + 10));

            assertThat(Bank.settle(store)).isOne();
            log.storeAfter(PAST_RETENTION).prune();

            assertThat(Bank.entries(store, 0)).isEmpty();
            open.commit();
        }
        assertThat(Bank.settle(store)).isEqualTo(2);
        assertThat(Bank.entries(store, 1)).containsExactly("CREATE Account 2");
    }

    @Test
    void aWriterPassesAPruningThatHasNotCommitted() {
        log.publisher().changed(Account.class, List.of(1L, 2L));
        store.number();
        try (var pruning = log.begin()) {
            pruning.run(manager -> {
                Jdbc jdbc = new Jdbc(manager);
                Databases.of(jdbc, false).deleteEntries(jdbc, "log_position > 0 AND log_position <= 1");
                assertThat(jdbc.query("SELECT id FROM live_record_update", row -> true))
                        .isEmpty();
            });

            assertThat(CompletableFuture.runAsync(() -> log.persist(new Account(3, 0, null))))
                    .succeedsWithin(Duration.ofSeconds(30));
        }
    }

    @Test
    void numbersNoMoreThanItsLimitAndTheOldestFirst() {
        log.publisher().changed(Account.class, ids(5));

        assertThat(List.of(numberUpTo(3), numberUpTo(3), numberUpTo(3))).containsExactly(3, 2, 0);
        assertThat(store.<List<LogEntry>>read(snapshot -> snapshot.entriesAfter(0, 10)))
                .extracting(LogEntry::position)
                .containsExactly(1L, 1L, 1L, 2L, 2L);
    }

    @Test
    void namesAndKeysThatDifferOnlyInCaseAccentsOrSpacesStayApart() {
        List<String> names = List.of("ann", "Ann", "änn", "ann ", "😀", "😁");
        for (String name : names) {
            log.publisher().reauthorize(name);
            log.write(manager -> {
                Receipts.claim(manager, name);
                Receipts.settle(manager, name, "of " + name);
            });
        }

        for (String name : names) {
            assertThat(log.<String>compute(manager -> Receipts.find(manager, name)))
                    .isEqualTo("of " + name);
            assertThat(store.<List<LogEntry>>read(
                            snapshot -> snapshot.entriesAfter(0, Set.of(EntryKind.REAUTHORIZE), name, 0, 10)))
                    .extracting(entry -> entry.note().subject())
                    .containsExactly(name);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DUPLICATE_KEY    | INSERT INTO audit (id) VALUES (1), (1)
            BROKEN_REFERENCE | INSERT INTO audit (id, branch_id) VALUES (1, 99)
            NULL_VALUE       | INSERT INTO audit (id) VALUES (NULL)
            NULL_VALUE       | INSERT INTO live_record_receipt (receipt_key) VALUES ('key')
            BAD_VALUE        | INSERT INTO live_record_receipt (receipt_key, outcome, created_at) VALUES (REPEAT('x', 65), '', 0)
            BAD_VALUE        | INSERT INTO branch (id, version) VALUES (1, 99999999999)
            BAD_NAME         | DELETE FROM missing
            BAD_NAME         | UPDATE audit SET missing = 1
            """)
    void classifiesWhatItsDriverThrows(SqlError expected, String sql) {
        Throwable failure = catchThrowable(() -> log.write(manager -> new Jdbc(manager).update(sql)));

        assertThat(Databases.driversErrorOf(failure)).isEqualTo(expected);
    }

    @Test
    void aDeadlockIsContention() throws SQLException {
        log.sql("INSERT INTO account (id, dtype, balance) VALUES (1, 'Account', 0), (2, 'Account', 0)");
        try (Database first = Database.at(log.url());
                Database second = Database.at(log.url())) {
            first.connection().setAutoCommit(false);
            second.connection().setAutoCommit(false);
            first.run("UPDATE account SET balance = 1 WHERE id = 1");
            second.run("UPDATE account SET balance = 1 WHERE id = 2");

            CompletableFuture<SqlError> other = CompletableFuture.supplyAsync(() -> updateAndEnd(first, 2));

            assertThat(List.of(updateAndEnd(second, 1), other.join()))
                    .contains(SqlError.CONTENTION)
                    .isSubsetOf(SqlError.CONTENTION, SqlError.NONE);
        }
    }

    @Test
    void aStatementThatIsCancelledFromAnotherThreadSaysSo() {
        AtomicReference<Runnable> canceller = new AtomicReference<>(() -> {});
        CompletableFuture<Throwable> reading =
                CompletableFuture.supplyAsync(() -> catchThrowable(() -> store.read(snapshot -> {
                    canceller.set(snapshot.canceller());
                    return new Jdbc(snapshot.entityManager())
                            .query("SELECT 1 " + stack.dbms().never(), row -> true);
                })));

        await().until(() -> {
            canceller.get().run();
            return reading.isDone();
        });

        assertThat(ReadFailure.kindOf(reading.join())).isEqualTo(ReadFailure.Kind.CANCELLED);
    }

    private static int numberUpTo(int limit) {
        return log.compute(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            return Databases.of(jdbc, false).number(jdbc, 1, limit);
        });
    }

    private static SqlError updateAndEnd(Database database, int id) {
        Throwable failure = catchThrowable(() -> database.run("UPDATE account SET balance = 2 WHERE id = " + id));
        assertThat(catchThrowable(database.connection()::rollback)).isNull();
        return failure == null ? SqlError.NONE : Databases.errorOf(failure);
    }

    private static List<Long> ids(int count) {
        return LongStream.range(0, count).boxed().toList();
    }
}
