package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.LiveRecord;
import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.log.Bank.Branch;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TriggerTest {
    private TestLog log;

    @BeforeEach
    void install() {
        log = TestLog.on(Stack.HIBERNATE_POSTGRES, Branch.class, Account.class, Rate.class)
                .open();
        log.sql(Database.script("/META-INF/liverecord/postgresql-trigger.sql"));
        log.sql("""
                INSERT INTO branch (id, name, version) VALUES (1, 'a', 0), (2, 'b', 0);
                INSERT INTO account (id, balance, branch_id) VALUES (1, 0, 1), (2, 0, 2);
                SELECT live_record_watch('account', 'Account', 'id');
                SELECT live_record_watch('account', 'Account', 'id');
                SELECT live_record_watch_owner('account_partner', 'Account', 'account_id');""");
    }

    @AfterEach
    void close() {
        log.close();
    }

    @Test
    void reportsBulkWritesCascadesAndTruncation() {
        assertReports("INSERT INTO account (id, balance) VALUES (-3, 0)", "CREATE Account -3");
        assertReports("UPDATE account SET balance = 1 WHERE id > 0", "UPDATE Account 1", "UPDATE Account 2");
        assertReports("UPDATE account SET id = 4 WHERE id = -3", "DESTROY Account -3", "CREATE Account 4");
        assertReports("BEGIN; DELETE FROM account; ROLLBACK");
        assertReports("""
                CREATE TABLE holder (id bigint PRIMARY KEY); INSERT INTO holder VALUES (1), (2);
                ALTER TABLE account ADD FOREIGN KEY (branch_id) REFERENCES holder ON DELETE CASCADE;
                DELETE FROM holder WHERE id = 2""", "DESTROY Account 2");
        assertReports("TRUNCATE account_partner", "MODEL Account");
        assertReports("SELECT live_record_unwatch('account'); UPDATE account SET balance = 2");
    }

    @Test
    void reportsTheOwnerOfAJoinRow() {
        assertReports("INSERT INTO account_partner (account_id, branch_id) VALUES (1, 2)", "UPDATE Account 1");
        assertReports("UPDATE account_partner SET account_id = 2", "UPDATE Account 1", "UPDATE Account 2");
        assertReports("DELETE FROM account_partner", "UPDATE Account 2");
    }

    @Test
    void reportsAProgramThatHasNoRightToTheLog() {
        String role = "importer_" + UUID.randomUUID().toString().replace("-", "");
        assertReports(
                "CREATE ROLE %1$s; GRANT SELECT, UPDATE ON account TO %1$s; SET ROLE %1$s; SET search_path = '';"
                                .formatted(role)
                        + " UPDATE public.account SET balance = 1 WHERE id = 1",
                "UPDATE Account 1");
    }

    @Test
    void writesKeysAndTheTransactionAsJavaDoes() {
        log.sql("SELECT live_record_watch('rate', 'Rate', 'active', 'amount', 'code', 'since', 'token')");
        Rate rate = new Rate();
        rate.id = new RateId(true, new BigDecimal("100.50"), "a,b~1'%s\\", LocalDate.of(2026, 3, 8), UUID.randomUUID());
        log.persist(rate);

        List<LogEntry> entries = log.store().read(snapshot -> snapshot.entriesAfter(0, 10));
        assertThat(entries).hasSize(2);
        assertThat(entries.get(0).note()).isEqualTo(entries.get(1).note());
        assertThat(entries.get(0).transaction()).isEqualTo(entries.get(1).transaction());
    }

    @Test
    void reportsTheWholeModelWhereItCannotWriteAKey() {
        log.sql("""
                CREATE TABLE "Odd table" (at timestamp, "Long name" text);
                SELECT live_record_watch('"Odd table"', 'O''dd', 'Long name')""");
        assertReports("INSERT INTO \"Odd table\" VALUES (now(), repeat('😀', 501))", "MODEL O'dd");
        assertThatThrownBy(() -> log.sql("SELECT live_record_watch('\"Odd table\"', 'Odd', 'at')"))
                .hasMessageContaining("Name no key column");
        assertThatThrownBy(() -> log.sql("SELECT live_record_watch('account', 'Account', 'idd')"))
                .hasMessageContaining("has no column idd");

        log.sql("SELECT live_record_watch('account', 'Account')");
        assertReports("UPDATE account SET balance = 1", "MODEL Account");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", 'id'"})
    void reportsWhatHappensToPartitions(String keys) {
        log.sql("""
                CREATE TABLE event (id int) PARTITION BY RANGE (id);
                CREATE TABLE event_1 PARTITION OF event FOR VALUES FROM (10) TO (20);
                CREATE TABLE event_2 PARTITION OF event FOR VALUES FROM (20) TO (30);
                SELECT live_record_watch('event', 'Event'%1$s); SELECT live_record_watch('event', 'Event'%1$s)""".formatted(keys));
        String whole = "MODEL Event";
        assertReports("INSERT INTO event_1 VALUES (11)", keys.isEmpty() ? whole : "CREATE Event 11");
        assertReports("TRUNCATE event_1", whole);
        assertReports("CREATE TABLE event_3 PARTITION OF event FOR VALUES FROM (30) TO (40)");
        assertReports(
                "SET session_replication_role = replica; INSERT INTO event_3 VALUES (31), (32)",
                keys.isEmpty() ? new String[] {whole} : new String[] {"CREATE Event 31", "CREATE Event 32"});
        assertReports("TRUNCATE event_3", whole);
        assertReports("ALTER TABLE event DETACH PARTITION event_2", whole);
        assertReports("INSERT INTO event_2 VALUES (21); TRUNCATE event_2; ALTER TABLE branch ADD note text");
        assertReports("ALTER TABLE event ATTACH PARTITION event_2 FOR VALUES FROM (20) TO (30)", whole);
        assertReports("ALTER TABLE event DETACH PARTITION event_2 CONCURRENTLY", whole);
        assertReports("DROP TABLE event_2");
        assertReports("DROP TABLE event_1", whole);
        assertReports("SELECT live_record_unwatch('event'); TRUNCATE event_3; DROP TABLE event_3");
    }

    @Test
    void watchesPartitionsAsFarAsItCanWithoutASuperuser() {
        String role = "owner_" + UUID.randomUUID().toString().replace("-", "");
        log.sql("""
                CREATE ROLE %1$s; GRANT ALL ON SCHEMA public TO %1$s; GRANT ALL ON live_record_update TO %1$s;
                SET ROLE %1$s;
                CREATE TABLE event (id int) PARTITION BY RANGE (id);
                CREATE TABLE event_1 PARTITION OF event FOR VALUES FROM (10) TO (20);
                SELECT live_record_watch('event', 'Event')""".formatted(role));
        assertReports("INSERT INTO event_1 VALUES (11)", "MODEL Event");
        assertReports("TRUNCATE event_1", "MODEL Event");
    }

    @Test
    void reportsWritesAsAReplica() {
        String asReplica = "SET session_replication_role = replica; ";
        assertReports(asReplica + "UPDATE account SET balance = 1 WHERE id = 1", "UPDATE Account 1");
        assertReports(asReplica + "TRUNCATE account_partner", "MODEL Account");
        log.sql("SELECT live_record_watch('account', 'Account')");
        assertReports(asReplica + "UPDATE account SET balance = 2", "MODEL Account");
    }

    @Test
    void leavesTheBulkStatementsOfAWatchedModelToTheTrigger() {
        log.sql("SELECT live_record_watch_owner('branch_phone', 'Branch', 'branch_id')");
        long start = Bank.settle(log.store());
        log.write(manager -> {
            manager.createQuery("UPDATE Account SET balance = 5 WHERE id > 1").executeUpdate();
            manager.createQuery("UPDATE Branch SET name = 'c'").executeUpdate();
        });
        assertThat(Bank.entries(log.store(), start)).containsExactly("UPDATE Account 2", "MODEL Branch");
    }

    @Test
    void warnsOfACascadeThatOnlyTheDatabaseKnowsUntilItsTableIsWatched() {
        log.sql("""
                ALTER TABLE account_partner ADD CONSTRAINT of_owner FOREIGN KEY (account_id) REFERENCES account ON DELETE CASCADE;
                ALTER TABLE account_tag ADD CONSTRAINT of_owner FOREIGN KEY (account_id) REFERENCES account ON DELETE CASCADE;
                ALTER TABLE branch ADD sponsor bigint CONSTRAINT sponsored REFERENCES account ON DELETE SET NULL""");
        assertThat(log.warnings())
                .singleElement()
                .asString()
                .startsWith("Branch changes unseen")
                .contains("sponsored", "@OnDelete");

        log.sql("SELECT live_record_watch('branch', 'Branch', 'id')");
        assertThat(log.warnings()).isEmpty();
    }

    private void assertReports(String sql, String... entries) {
        long start = Bank.settle(log.store());
        log.sql(sql);
        assertThat(Bank.entries(log.store(), start)).containsExactlyInAnyOrder(entries);
    }

    @Embeddable
    public record RateId(
            boolean active,
            @Column(precision = 19, scale = 4) BigDecimal amount,
            String code,
            LocalDate since,
            UUID token)
            implements Serializable {}

    @Entity(name = "Rate")
    @Table(name = "rate")
    @LiveRecord
    public static class Rate {
        @EmbeddedId
        RateId id;
    }
}
