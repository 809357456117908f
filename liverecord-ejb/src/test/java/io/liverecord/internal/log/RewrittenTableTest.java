package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.log.Bank.Account;
import jakarta.persistence.PersistenceException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A snapshot must fail rather than show a table as empty because of what happened to it after the snapshot began. */
class RewrittenTableTest extends OnEveryStack {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ALTER TABLE ticket ALTER title TYPE varchar(300) USING trim(title) | ALTER TABLE ticket ALTER title SET DATA TYPE varchar(3) | ALTER TABLE ticket MODIFY title varchar(3)
            BEGIN; TRUNCATE ticket; INSERT INTO ticket VALUES (1, 'new'); COMMIT | TRUNCATE TABLE ticket; INSERT INTO ticket (id, title) VALUES (1, 'new') | TRUNCATE TABLE ticket; INSERT INTO ticket (id, title) VALUES (1, 'new')
            ALTER TABLE ticket RENAME TO old; CREATE TABLE ticket (LIKE old INCLUDING ALL); INSERT INTO ticket SELECT * FROM old | ALTER TABLE ticket ADD extra int | CREATE TABLE fresh LIKE ticket; INSERT INTO fresh SELECT * FROM ticket; RENAME TABLE ticket TO old, fresh TO ticket
            """)
    void neverShowsARowAsGoneThatWasThereAllAlong(String onPostgres, String onH2, String onMariaDb) {
        log.sql("INSERT INTO ticket (id, title) VALUES (1, 'new')");
        int seen;
        try {
            seen = store.read(snapshot -> {
                log.sql(
                        switch (stack.dbms()) {
                            case POSTGRESQL -> onPostgres;
                            case H2 -> onH2;
                            case MARIADB -> onMariaDb;
                        });
                return tickets(snapshot);
            });
        } catch (PersistenceException failure) {
            assertThat(ReadFailure.kindOf(failure).isPassing())
                    .as("a failure that is tried again")
                    .isTrue();
            seen = store.read(RewrittenTableTest::tickets);
        }
        assertThat(seen).isOne();
    }

    @Test
    void isNotDisturbedByWhatHappensToATableThatItDoesNotRead() {
        log.persist(new Account(1, 5, null));
        int balance = store.read(snapshot -> {
            log.sql("TRUNCATE TABLE ticket");
            return snapshot.entityManager().find(Account.class, 1L).balance;
        });
        assertThat(balance).isEqualTo(5);
    }

    private static int tickets(Snapshot snapshot) {
        return snapshot.entityManager()
                .createQuery("SELECT t FROM Ticket t")
                .getResultList()
                .size();
    }
}
