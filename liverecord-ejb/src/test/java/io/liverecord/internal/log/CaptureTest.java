package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.RecordsChanged;
import io.liverecord.RecordsChanged.Change;
import io.liverecord.RecordsChanged.Kind;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.log.Bank.Audit;
import io.liverecord.internal.log.Bank.Branch;
import io.liverecord.internal.log.Bank.Savings;
import io.liverecord.internal.log.Bank.Ticket;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CaptureTest extends OnEveryStack {
    private long start;

    @BeforeEach
    void seed() {
        log.write(manager -> {
            Branch branch = new Branch(1, "High Street");
            manager.persist(branch);
            branch.accounts.add(new Account(1, 100, branch));
            manager.persist(branch.accounts.get(0));
        });
        start = Bank.settle(store);
        log.events().clear();
    }

    @Test
    void logsOneChangePerRecordWithGeneratedIds() {
        Ticket ticket = new Ticket();
        log.write(manager -> {
            manager.persist(ticket);
            manager.persist(new Savings(2));
            manager.find(Account.class, 1L).balance = 1;
            manager.flush();
            ticket.title = "edited";
            manager.find(Account.class, 1L).balance = 2;
        });

        assertThat(entries())
                .containsExactlyInAnyOrder("CREATE Ticket " + ticket.id, "CREATE Account 2", "UPDATE Account 1");
        assertThat(log.events())
                .singleElement()
                .satisfies(event -> assertThat(event.changes())
                        .containsExactlyInAnyOrder(
                                new Change(Kind.CREATE, Ticket.class, ticket.id),
                                new Change(Kind.CREATE, Savings.class, 2L),
                                new Change(Kind.UPDATE, Account.class, 1L)));
    }

    @Test
    void costsOneStatementAndNoneForOtherEntities() {
        log.pool().takeStatements();
        log.write(manager -> manager.persist(new Audit()));
        assertThat(log.pool().takeStatements()).isNotEmpty().noneMatch(sql -> sql.contains("live_record"));

        log.write(manager -> {
            LongStream.range(2, 30).forEach(id -> manager.persist(new Account(id, 0, null)));
            log.publisher().reauthorize("reader");
        });
        assertThat(log.pool().takeStatements())
                .filteredOn(sql -> sql.contains("live_record"))
                .hasSize(1);
        assertThat(entries()).hasSize(29);
    }

    @Test
    void logsACascadeOncePerChild() {
        log.write(manager -> manager.remove(manager.find(Branch.class, 1L)));
        assertThat(entries()).containsExactlyInAnyOrder("DESTROY Branch 1", "DESTROY Account 1");
    }

    @Test
    void leavesOutARecordThatCameAndWentAndUpdatesOneThatWasReplaced() {
        log.write(manager -> {
            Ticket ticket = new Ticket();
            manager.persist(ticket);
            manager.flush();
            manager.remove(ticket);
            manager.remove(manager.find(Account.class, 1L));
            manager.flush();
            manager.persist(new Account(1, 5, null));
        });
        assertThat(entries()).containsExactly("UPDATE Account 1");
    }

    @Test
    void logsChangesToCollectionsAloneWithAndWithoutAVersion() {
        assertLogs(manager -> manager.find(Branch.class, 1L).phones.add("555"), "UPDATE Branch 1");
        assertLogs(manager -> manager.find(Account.class, 1L).tags.add("gold"), "UPDATE Account 1");
        assertLogs(manager -> manager.find(Account.class, 1L).tags.clear(), "UPDATE Account 1");
        assertLogs(
                manager -> manager.find(Account.class, 1L).partners.add(manager.find(Branch.class, 1L)),
                "UPDATE Account 1");
        assertLogs(manager -> manager.find(Account.class, 1L).partners = new HashSet<>(), "UPDATE Account 1");
    }

    @Test
    void reportsTheModelOfABulkStatementThatChangedSomething() {
        assertLogs(manager -> bulk(manager, "UPDATE Account a SET a.balance = 1 WHERE a.balance > 0"), "MODEL Account");
        log.write(manager -> {
            bulk(manager, "UPDATE Account a SET a.balance = 2 WHERE a.balance < 0");
            manager.persist(new Audit());
            bulk(manager, "DELETE FROM Audit a WHERE EXISTS (SELECT b FROM Branch b)");
            manager.createNativeQuery("UPDATE account SET balance = 3").executeUpdate();
        });
        assertThat(entries()).isEmpty();
    }

    @Test
    void leavesABulkStatementToATransactionThatReportsItsModelsIds() {
        log.write(manager -> {
            bulk(manager, "UPDATE Account a SET a.balance = 1");
            bulk(manager, "UPDATE Branch b SET b.name = 'Low Street'");
            log.publisher().changed(Savings.class, List.of(1L));
        });
        assertThat(entries()).containsExactly("UPDATE Account 1", "MODEL Branch");
    }

    @Test
    void reportsOnlyTheRecordsOfABulkStatementById() {
        long id = log.persist(new Ticket()).id;
        log.persist(new Ticket());
        start = Bank.settle(store);
        String update = "UPDATE Ticket t SET t.title = :title WHERE t.id ";
        assertLogs(
                manager -> manager.createQuery(update + "= :id")
                        .setParameter("title", "a")
                        .setParameter("id", id)
                        .executeUpdate(),
                "UPDATE Ticket " + id);
        assertLogs(
                manager -> manager.createQuery(update + "= :id OR t.id > :id")
                        .setParameter("title", "b")
                        .setParameter("id", id)
                        .executeUpdate(),
                "MODEL Ticket");
        assertLogs(
                manager -> manager.createQuery(update + "> 0 AND EXISTS (SELECT b FROM Branch b WHERE b.id = :id)")
                        .setParameter("title", "c")
                        .setParameter("id", 1L)
                        .executeUpdate(),
                "MODEL Ticket");
        assertLogs(
                manager -> manager.createQuery("DELETE FROM Ticket t WHERE t.id = :id")
                        .setParameter("id", id)
                        .executeUpdate(),
                "UPDATE Ticket " + id);
        log.write(manager -> manager.createQuery("DELETE FROM Ticket t WHERE t.id IN :ids")
                .setParameter("ids", List.of(id, id + 1))
                .executeUpdate());
        assertThat(entries()).containsExactly("UPDATE Ticket " + id, "UPDATE Ticket " + (id + 1));
    }

    @Test
    void logsWhatIsFlushedAfterTheLogWasWritten() {
        try (var transaction = log.begin()) {
            transaction
                    .run(manager -> manager.persist(new Account(2, 0, null)))
                    .prepare()
                    .run(manager -> manager.find(Account.class, 1L).balance = 7)
                    .commit();
        }
        assertThat(entries()).containsExactly("CREATE Account 2", "UPDATE Account 1");
        assertThat(rows().stream().map(LogEntry::transaction).distinct()).hasSize(1);
        assertThat(log.events())
                .singleElement()
                .satisfies(event -> assertThat(event.changes()).hasSize(2));
    }

    @Test
    void logsAndFiresNothingForAFailedWrite() {
        log.write(manager -> {
            Audit audit = new Audit();
            audit.branch = manager.find(Branch.class, 1L);
            manager.persist(audit);
        });
        assertThatThrownBy(() -> log.write(manager -> manager.remove(manager.find(Branch.class, 1L))))
                .isInstanceOf(PersistenceException.class);
        try (var transaction = log.begin()) {
            transaction
                    .run(manager -> manager.find(Account.class, 1L).balance = 0)
                    .prepare();
        }
        try (var transaction = log.begin()) {
            transaction.run(manager -> {
                manager.getTransaction().setRollbackOnly();
                log.publisher().disconnect("reader");
            });
        }

        assertThat(entries()).isEmpty();
        assertThat(log.events()).isEmpty();
    }

    @Test
    void failsTheCommitWhenTheLogCannotBeWritten() {
        log.sql("ALTER TABLE live_record_update RENAME TO live_record_away");
        try {
            assertThatThrownBy(() -> log.write(manager -> manager.find(Account.class, 1L).balance = 0))
                    .isInstanceOf(PersistenceException.class);
            assertThatThrownBy(() -> log.publisher().changed(Account.class, List.of(1L)))
                    .isInstanceOf(PersistenceException.class);
        } finally {
            log.sql("ALTER TABLE live_record_away RENAME TO live_record_update");
        }
        int balance = store.read(snapshot -> snapshot.entityManager().find(Account.class, 1L).balance);
        assertThat(balance).isEqualTo(100);
    }

    @Test
    void publishesInATransactionOfItsOwn() {
        log.publisher().changed(Savings.class, List.of(7L, 8L, 7L));
        log.publisher().changed(Savings.class);
        log.publisher().changed(Account.class, List.of());
        log.publisher().reauthorize("o'brien");
        log.publisher().disconnect("reader");

        assertThat(entries())
                .containsExactly(
                        "UPDATE Account 7",
                        "UPDATE Account 8",
                        "MODEL Account",
                        "REAUTHORIZE o'brien",
                        "DISCONNECT reader");
        assertThat(rows().stream().map(LogEntry::transaction).distinct()).hasSize(4);
        assertThat(log.events()).contains(new RecordsChanged(List.of(new Change(Kind.UPDATE, Account.class, null))));
    }

    @Test
    void publishesFiftyThousandIdsUnderOnePosition() {
        log.publisher()
                .changed(Account.class, LongStream.range(0, 50_001).boxed().toList());

        assertThat(Bank.settle(store)).isEqualTo(start + 1);
        assertThat(rows()).hasSize(50_001).allMatch(entry -> entry.position() == start + 1);
    }

    @Test
    void refusesBadArgumentsAndReportsNothing() {
        assertRefused(() -> log.publisher().changed(String.class), "java.lang.String is not an entity");
        assertRefused(() -> log.publisher().changed(Audit.class, List.of(1L)), "Annotate it with @LiveRecord");
        assertRefused(() -> log.publisher().changed(Account.class, Arrays.asList(1L, null)), "must not be null");
        assertRefused(() -> log.publisher().changed(Account.class, List.of(1L, "two")), "Account");
        assertRefused(() -> log.publisher().changed(Account.class, List.of(new Ticket())), "Account");
        assertRefused(() -> log.publisher().reauthorize(null), "viewer's name");
        assertRefused(() -> log.publisher().disconnect("x".repeat(1001)), "1001 characters");
        assertRefused(() -> log.publisher().disconnect("a\0b"), "NUL");
        assertThat(entries()).isEmpty();
    }

    @Test
    void namesTheActorOnlyWhereItIsNeeded() {
        log.signIn("owner");
        log.publisher().changed(Account.class);
        log.journal().add(Note.of(EntryKind.RECEIPT, "client", "1"));
        try (TestLog feeds = Bank.on(stack)
                .settings(Map.of("liverecord.feeds.actor", "true"))
                .open(log.url())) {
            feeds.signIn("admin");
            feeds.persist(new Ticket());
        }
        assertThat(rows()).extracting(LogEntry::actor).containsExactly(null, "owner", "admin");
    }

    @Test
    void keepsTheLargestNoteWhole() {
        Note note =
                new Note(EntryKind.BROADCAST, "é".repeat(1000), "'; --", "😀", "\"".repeat(Note.MAX_PAYLOAD_LENGTH));
        log.journal().add(note);
        assertThat(rows()).extracting(LogEntry::note).containsExactly(note);
    }

    @Test
    void keepsAStreamOrAPayloadThatComesAmongPlainChanges() {
        Note plain = Note.of(EntryKind.UPDATE, "Account", "1");
        Note streamed = new Note(EntryKind.BROADCAST, "a", null, "stream", null);
        Note loaded = new Note(EntryKind.BROADCAST, "b", null, null, "payload");
        log.journal().addAll(List.of(plain, streamed));
        log.journal().addAll(List.of(plain, loaded));
        assertThat(rows()).extracting(LogEntry::note).containsExactly(plain, streamed, plain, loaded);
    }

    private static void bulk(EntityManager manager, String jpql) {
        manager.createQuery(jpql).executeUpdate();
    }

    private void assertLogs(Consumer<EntityManager> work, String entry) {
        log.write(work);
        assertThat(entries()).containsExactly(entry);
        start = Bank.settle(store);
    }

    private static void assertRefused(Runnable call, String message) {
        assertThatThrownBy(call::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    private List<String> entries() {
        return Bank.entries(store, start);
    }

    private List<LogEntry> rows() {
        return store.read(snapshot -> snapshot.entriesAfter(start, Integer.MAX_VALUE));
    }
}
