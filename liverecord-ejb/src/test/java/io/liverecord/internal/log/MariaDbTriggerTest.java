package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.log.Bank.Branch;
import io.liverecord.internal.log.TriggerTest.Rate;
import io.liverecord.internal.log.TriggerTest.RateId;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("mariadb")
class MariaDbTriggerTest {
    private TestLog log;

    @BeforeEach
    void install() {
        log = TestLog.on(Stack.HIBERNATE_MARIADB, Branch.class, Account.class, Rate.class)
                .open();
        // DELIMITER is a command of the mariadb client, which a driver does not know.
        String script = Database.script("/META-INF/liverecord/mariadb-trigger.sql");
        log.sql(script.replaceAll("(?m)^DELIMITER .*", "")
                .replace(" //\n", ";\n")
                .strip());
        log.sql("""
                INSERT INTO branch (id, name, version) VALUES (1, 'a', 0), (2, 'b', 0);
                INSERT INTO account (id, balance, branch_id) VALUES (1, 0, 1), (2, 0, 2);
                CALL live_record_watch('account', 'Account', 'id');
                CALL live_record_watch('account', 'Account', 'id');
                CALL live_record_watch_owner('account_partner', 'Account', 'account_id');""");
    }

    @AfterEach
    void close() {
        log.close();
    }

    @Test
    void reportsEachKindOfWriteUntilItIsUnwatched() {
        assertReports("INSERT INTO account (id, balance) VALUES (-3, 0)", "CREATE Account -3");
        assertReports("UPDATE account SET balance = 1 WHERE id > 0", "UPDATE Account 1", "UPDATE Account 2");
        assertReports("UPDATE account SET id = 4 WHERE id = -3", "DESTROY Account -3", "CREATE Account 4");
        assertReports("REPLACE INTO account (id, balance) VALUES (4, 1)", "DESTROY Account 4", "CREATE Account 4");
        assertReports("BEGIN; DELETE FROM account; ROLLBACK");
        assertReports("DELETE FROM account WHERE id = 4", "DESTROY Account 4");
        assertReports("CALL live_record_unwatch('account'); UPDATE account SET balance = 2");
    }

    @Test
    void reportsTheOwnerOfAJoinRow() {
        assertReports("INSERT INTO account_partner (account_id, branch_id) VALUES (1, 2)", "UPDATE Account 1");
        assertReports("UPDATE account_partner SET account_id = 2", "UPDATE Account 1", "UPDATE Account 2");
        assertReports("DELETE FROM account_partner", "UPDATE Account 2");
    }

    @Test
    void reportsAProgramThatHasNoRightToTheLog() throws SQLException {
        log.sql("GRANT SELECT, UPDATE ON account TO importer@'127.0.0.1' IDENTIFIED BY 'importer'");
        try (Connection importer = DriverManager.getConnection(log.url(), "importer", "importer");
                Statement statement = importer.createStatement()) {
            statement.execute("UPDATE account SET balance = 1 WHERE id = 1");
        }
        assertThat(Bank.entries(log.store(), 0)).containsExactly("UPDATE Account 1");
    }

    @Test
    void writesKeysAsJavaDoes() {
        log.sql("CALL live_record_watch('rate', 'Rate', 'active, amount, code, since, token')");
        Rate rate = new Rate();
        rate.id = new RateId(true, new BigDecimal("100.50"), "a,b~1'%s\\", LocalDate.of(2026, 3, 8), UUID.randomUUID());

        log.persist(rate);

        List<String> entries = Bank.entries(log.store(), 0);
        assertThat(entries).hasSize(2).containsOnly(entries.get(0));
    }

    @Test
    void tellsKeysApartThatTheirColumnTakesForEqual() {
        log.sql("""
                CREATE TABLE `Odd``table` (`Long name` varchar(600), at timestamp);
                CALL live_record_watch('Odd`table', 'O''dd', 'Long name')""");

        assertReports("INSERT INTO `Odd``table` VALUES ('a', now())", "CREATE O'dd a");
        assertReports("UPDATE `Odd``table` SET `Long name` = 'A'", "DESTROY O'dd a", "CREATE O'dd A");
        assertReports("INSERT INTO `Odd``table` VALUES (repeat('😀', 501), now())", "MODEL O'dd");
    }

    @Test
    void refusesWhatItCannotWatchAndReportsTheWholeModelWithoutAKey() {
        log.sql("CREATE TABLE event (at timestamp); CREATE TABLE loose (id int) ENGINE = MyISAM");
        assertThatThrownBy(() -> log.sql("CALL live_record_watch('event', 'Event', 'at')"))
                .hasMessageContaining("Name no key column");
        assertThatThrownBy(() -> log.sql("CALL live_record_watch('account', 'Account', 'idd')"))
                .hasMessageContaining("has no column idd");
        assertThatThrownBy(() -> log.sql("CALL live_record_watch('loose', 'Loose', 'id')"))
                .hasMessageContaining("no InnoDB table loose");

        log.sql("CALL live_record_watch('event', 'Event', '')");
        assertReports("INSERT INTO event VALUES (now())", "MODEL Event");
    }

    /** MariaDB fires no trigger for the rows that a foreign key changes, so capture must not rely on one. */
    @Test
    void aBulkStatementStillReportsItsWholeModel() {
        log.write(manager -> manager.createQuery("UPDATE Account SET balance = 5 WHERE id > 1")
                .executeUpdate());

        assertThat(Bank.entries(log.store(), 0)).containsExactly("UPDATE Account 2", "MODEL Account");
    }

    @Test
    void leavesTheGeneratedIdOfAWatchedRowAlone() throws SQLException {
        log.sql("""
                CREATE TABLE ticket (id bigint AUTO_INCREMENT PRIMARY KEY) AUTO_INCREMENT = 70;
                CALL live_record_watch('ticket', 'Ticket', 'id')""");
        try (Database program = Database.at(log.url())) {
            program.run("INSERT INTO ticket VALUES ()");

            assertThat(program.run("SELECT LAST_INSERT_ID()")).containsExactly("70");
        }
        assertThat(Bank.entries(log.store(), 0)).containsExactly("CREATE Ticket 70");
    }

    private void assertReports(String sql, String... entries) {
        long start = Bank.settle(log.store());
        log.sql(sql);
        assertThat(Bank.entries(log.store(), start)).containsExactlyInAnyOrder(entries);
    }
}
