package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.LiveRecord;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.database.mariadb.MariaDb;
import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What only MariaDB has: other engines and collations, InnoDB's locks, and its driver's options. */
@Tag("mariadb")
class MariaDbTest {
    private static final Stack STACK = Stack.HIBERNATE_MARIADB;

    private TestLog log;

    @AfterEach
    void close() {
        if (log != null) {
            log.close();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ALTER TABLE live_record_head ENGINE = MyISAM                         | live_record_head uses the engine MyISAM
            ALTER TABLE live_record_receipt CONVERT TO CHARACTER SET utf8mb4     | [receipt_key, outcome] of live_record_receipt
            ALTER TABLE live_record_update MODIFY subject text CHARSET latin1    | [subject] of live_record_update
            """)
    void refusesAnUnfitLogAndNamesTheStatementThatMendsIt(String damage, String complaint) {
        log = TestLog.on(STACK).open();
        log.sql(damage);

        assertThatThrownBy(() -> log.storeAfter(Duration.ZERO))
                .hasMessageContaining(complaint)
                .satisfies(refusal -> log.sql(refusal.getMessage().replaceAll(".*Run: ", "")));
        assertThat(Bank.settle(log.storeAfter(Duration.ZERO))).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_MARIADB", "HIBERNATE_MARIADB"})
    void refusesAModelOutsideInnoDbAndWarnsOfACascadeThatNoTriggerSees(Stack stack) {
        log = Bank.on(stack).open();
        log.sql("ALTER TABLE ticket ENGINE = Aria");
        assertThatThrownBy(log::warnings).hasMessageContainingAll("Aria", "ALTER TABLE ticket ENGINE = InnoDB");

        log.sql("""
                ALTER TABLE ticket ENGINE = InnoDB;
                ALTER TABLE ticket ADD payer bigint, ADD CONSTRAINT paid FOREIGN KEY (payer) REFERENCES account (id) ON DELETE CASCADE""");
        assertThat(log.warnings())
                .singleElement()
                .asString()
                .startsWith("Ticket changes unseen")
                .contains("paid", "@OnDelete")
                .doesNotContain("trigger");
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_MARIADB", "HIBERNATE_MARIADB"})
    void generatedTablesHoldAnyTextInALatin1Database(Stack stack) throws SQLException {
        try (Database database = Database.at(stack.newDatabase())) {
            database.run("ALTER DATABASE CHARACTER SET latin1");
            log = TestLog.on(stack).open(database.url());
        }
        Note note = new Note(EntryKind.BROADCAST, "日".repeat(1000), null, "😀", "日".repeat(Note.MAX_PAYLOAD_LENGTH));

        log.write(manager -> log.journal().add(note));

        assertThat(log.store()
                        .<Note>read(
                                snapshot -> snapshot.entriesAfter(0, 1).get(0).note()))
                .isEqualTo(note);
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_MARIADB", "HIBERNATE_MARIADB"})
    void aWriteByAnotherSpellingOfAnIdIsNotLost(Stack stack) {
        log = TestLog.on(stack, Login.class).open();
        List<Consumer<EntityManager>> writes = List.of(
                manager -> manager.find(Login.class, "ANN").visits++,
                manager -> manager.remove(manager.find(Login.class, "ANN")),
                manager -> manager.remove(manager.getReference(Login.class, "ANN")),
                manager -> manager.createQuery("DELETE FROM Login l WHERE l.name = :name")
                        .setParameter("name", "ANN")
                        .executeUpdate());
        for (Consumer<EntityManager> write : writes) {
            log.sql("REPLACE INTO Login (name, visits) VALUES ('ann', 0)");
            log.factory().getCache().evictAll();
            long start = Bank.settle(log.store());

            log.write(write);

            assertThat(Bank.entries(log.store(), start))
                    .as("write %d", writes.indexOf(write))
                    .containsAnyOf("UPDATE Login ann", "DESTROY Login ann", "MODEL Login");
        }
    }

    @Test
    void refusesADriverThatSaysMySql() {
        assertThatThrownBy(() ->
                        TestLog.on(Stack.ECLIPSELINK_MARIADB).open(STACK.newDatabase() + "?useMysqlMetadata=true"))
                .hasMessageContainingAll("presents this MariaDB as MySQL", "jdbc:mariadb:");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "useServerPrepStmts=true",
                "useAffectedRows=true",
                "transactionIsolation=READ-COMMITTED",
                "transactionIsolation=SERIALIZABLE",
                "sessionVariables=innodb_snapshot_isolation=ON",
                "sessionVariables=sql_mode=ANSI"
            })
    void worksWhateverTheConnectionsOptions(String option) {
        log = Bank.on(STACK).open(STACK.newDatabase() + "?" + option);
        log.persist(new Account(1, 5, null));

        int balance = log.store().read(snapshot -> {
            log.sql("UPDATE account SET balance = 6");
            snapshot.verify();
            return snapshot.entityManager().find(Account.class, 1L).balance;
        });

        assertThat(balance).isEqualTo(5);
        assertThat(Bank.settle(log.store())).isOne();
        assertThat(Bank.entries(log.store(), 0)).containsExactly("CREATE Account 1");
        log.storeAfter(Duration.ofDays(2)).prune();
        assertThat(Bank.entries(log.store(), 0)).isEmpty();
    }

    @Test
    void keepsAConnectionsShorterLimit() {
        log = TestLog.on(STACK).open(STACK.newDatabase() + "?sessionVariables=max_statement_time=2.5");

        assertThat(log.store().<Double>read(snapshot -> limit(new Jdbc(snapshot.entityManager()))))
                .isEqualTo(2.5);
        assertThat(log.<Double>compute(manager -> limit(new Jdbc(manager)))).isEqualTo(2.5);
    }

    @Test
    void noticesASnapshotThatWasRolledBackUnderItsReader() {
        log = TestLog.on(STACK).open();

        log.store().read(snapshot -> {
            new Jdbc(snapshot.entityManager()).update("ROLLBACK");
            return assertThatThrownBy(snapshot::verify).isInstanceOf(PersistenceException.class);
        });
    }

    @Test
    void aNodeThatHangsAfterNumberingHoldsNoLock() {
        log = TestLog.on(STACK).open();
        log.publisher().reauthorize("ann");
        try (var hung = log.begin()) {
            hung.run(manager -> assertThat(new MariaDb().open(false).number(new Jdbc(manager), 0, 10))
                    .isOne());
            log.publisher().reauthorize("bob");

            assertThat(Bank.settle(log.store())).isEqualTo(2);
        }
    }

    @Test
    void readsAndNumbersInAnXaTransactionOnlyWithRepeatableRead() {
        log = TestLog.on(STACK).open();
        log.publisher().reauthorize("ann");
        var database = new MariaDb().open(false);
        Duration limit = Duration.ofMinutes(1);

        log.write(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            inXa(jdbc, () -> assertThat(database.number(jdbc, 0, 10)).isOne());
            inXa(
                    jdbc,
                    () -> database.inSnapshot(
                            jdbc,
                            limit,
                            heads -> assertThat(heads.get(0).position()).isOne()));
            jdbc.update("SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED");
            inXa(
                    jdbc,
                    () -> assertThatThrownBy(() -> database.inSnapshot(jdbc, limit, heads -> heads))
                            .hasMessageContainingAll("XA", "REPEATABLE READ"));
        });
    }

    @Test
    void aPollReadsAFewRowsOfALongLog() {
        log = TestLog.on(STACK).open();
        log.sql("INSERT INTO live_record_update (log_position, numbered_at, transaction_name, kind, subject)"
                + " SELECT n, 1, 't', 'MODEL', 'Account' FROM " + STACK.dbms().numbers(1, 20_000)
                + "; UPDATE live_record_head SET log_position = 20000");
        log.publisher().reauthorize("ann");
        long before = rowsRead();

        assertThat(log.store().number()).isTrue();
        log.store().read(snapshot -> {
            assertThat(snapshot.entriesAfter(20_000, 1_000)).hasSize(1);
            assertThat(snapshot.entriesAfter(20_000, Set.of(EntryKind.REAUTHORIZE), "ann", 0, 10))
                    .hasSize(1);
            return assertThat(snapshot.reaches(5)).isTrue();
        });

        assertThat(rowsRead() - before).isBetween(1L, 100L);
    }

    /** By the pool's one connection. */
    private long rowsRead() {
        List<Long> counts = log.compute(
                manager -> new Jdbc(manager).query("SHOW SESSION STATUS LIKE 'Rows_read'", row -> row.getLong(2)));
        assertThat(log.pool().idle()).hasSize(1);
        return counts.get(0);
    }

    private static double limit(Jdbc jdbc) {
        return jdbc.query("SELECT @@max_statement_time", row -> row.getDouble(1))
                .get(0);
    }

    private static void inXa(Jdbc jdbc, Runnable work) {
        jdbc.update("XA START 'test'");
        work.run();
        jdbc.update("XA END 'test'");
        jdbc.update("XA COMMIT 'test' ONE PHASE");
    }

    @Entity(name = "Login")
    @LiveRecord(visible = "visits")
    public static class Login {
        @Id
        String name;

        int visits;
    }
}
