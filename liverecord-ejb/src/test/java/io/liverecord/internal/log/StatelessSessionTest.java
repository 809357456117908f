package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.log.Bank.Ticket;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Hibernate's Jakarta Data repositories call. The build runs this on Hibernate 7 too. */
class StatelessSessionTest {
    private TestLog log;

    @BeforeEach
    void open() {
        log = TestLog.on(Stack.HIBERNATE_H2, Bank.Branch.class, Account.class, Ticket.class, Diary.class)
                .property("hibernate.jdbc.batch_size", "20")
                .open();
    }

    @AfterEach
    void close() {
        log.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void writesEntitiesWithCollectionsWhetherTheyAreLiveOrNot(boolean inTransaction) {
        Account account = new Account(1, 0, null);
        account.tags.add("gold");
        Way.inStatelessSession(log, inTransaction, session -> {
            session.insert(new Diary());
            session.insert(account);
            session.upsert(new Account(2, 0, null));
        });
        assertThat(Bank.entries(log.store(), 0)).containsExactly("CREATE Account 1", "CREATE Account 2");

        long position = Bank.settle(log.store());
        Way.inStatelessSession(log, inTransaction, session -> session.upsert(new Account(2, 5, null)));
        assertThat(Bank.entries(log.store(), position)).containsExactly("UPDATE Account 2");
    }

    @Test
    void keepsAWriteOutsideATransactionThatCannotBeLogged() {
        Ticket ticket = new Ticket();
        log.sql("ALTER TABLE live_record_update RENAME TO live_record_away");
        Way.inStatelessSession(log, false, session -> session.insert(ticket));
        Ticket stored = log.compute(manager -> manager.find(Ticket.class, ticket.id));
        assertThat(stored).isNotNull();
    }

    @Entity(name = "Diary")
    public static class Diary {
        @Id
        long id = 1;

        @ElementCollection
        List<String> pages = new ArrayList<>(List.of("first"));
    }
}
