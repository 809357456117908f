package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.log.Bank.Branch;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SnapshotTest extends OnEveryStack {
    @BeforeEach
    void seed() {
        log.sql("""
                INSERT INTO branch (id, name, version) VALUES (1, 'old', 1), (2, 'other', 1);
                INSERT INTO account (id, dtype, balance, branch_id) VALUES (1, 'Account', 60, 1), (2, 'Account', 40, 1)""");
    }

    @Test
    void seesNoPartOfATransferThatCommitsMeanwhile() {
        store.read(snapshot -> {
            int first = snapshot.entityManager().find(Account.class, 1L).balance;
            log.write(manager -> {
                manager.find(Account.class, 1L).balance -= 10;
                manager.find(Account.class, 2L).balance += 10;
            });
            store.number();

            assertThat(first + snapshot.entityManager().find(Account.class, 2L).balance)
                    .isEqualTo(100);
            assertThat(snapshot.entriesAfter(0, 10)).isEmpty();
            assertThat(snapshot.head().position()).isZero();
            snapshot.verify();
            return null;
        });
        assertThat(read(manager -> manager.find(Account.class, 2L).balance)).isEqualTo(50);
    }

    @Test
    void seesTheLogAndTheRecordsAgreeWhileTransfersRace() {
        int transfers = 150;
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < transfers; i++) {
                log.write(manager -> {
                    manager.find(Account.class, 1L).balance -= 1;
                    manager.find(Account.class, 2L).balance += 1;
                });
            }
        });
        int seen;
        do {
            if (writer.isDone()) {
                writer.join();
            }
            store.number();
            seen = store.read(snapshot -> {
                int rows = snapshot.entriesAfter(0, 1000).size();
                assertThat(60 - snapshot.entityManager().find(Account.class, 1L).balance)
                        .isEqualTo(rows / 2);
                assertThat(snapshot.entityManager().find(Account.class, 2L).balance - 40)
                        .isEqualTo(rows - rows / 2);
                return rows / 2;
            });
        } while (seen < transfers);
        writer.join();
    }

    @Test
    void readsPastTheSharedCacheOnEveryPath() {
        fillCache();
        log.sql(
                "UPDATE branch SET name = 'new'; UPDATE account SET balance = 7; INSERT INTO account_tag (account_id, tag) VALUES (1, 'gold')");
        assertThat(cachedName()).isEqualTo("old");

        assertThat(read(manager -> manager.find(Branch.class, 1L).name)).isEqualTo("new");
        assertThat(read(manager -> manager.getReference(Branch.class, 1L).getName()))
                .isEqualTo("new");
        assertThat(read(manager -> manager.find(Account.class, 1L).branch.getName()))
                .isEqualTo("new");
        assertThat(read(manager -> manager.find(Account.class, 1L).tags.size())).isEqualTo(1);
        assertThat(read(manager -> manager.find(Branch.class, 1L).accounts.get(0).balance))
                .isEqualTo(7);
        assertThat(read(manager -> manager.createQuery("SELECT b FROM Branch b WHERE b.id = 1", Branch.class)
                        .getSingleResult()
                        .name))
                .isEqualTo("new");
        assertThat(read(manager -> batchFetched(manager).get(0).branch.getName()))
                .isEqualTo("new");
        assertThat(read(manager -> {
                    manager.find(Account.class, 1L);
                    manager.clear();
                    return batchFetched(manager).get(0).branch.getName();
                }))
                .isEqualTo("new");

        assertThat(cachedName()).isEqualTo("old");
    }

    @Test
    void putsNothingIntoTheSharedCache() {
        read(manager -> batchFetched(manager).get(0).branch.getAccounts().size());

        assertThat(log.factory().getCache().contains(Branch.class, 1L)).isFalse();
        assertThat(log.factory().getCache().contains(Account.class, 1L)).isFalse();
    }

    @Test
    void evictsNothingFromTheSharedCache() {
        fillCache();
        log.publisher().changed(Account.class);
        store.number();
        store.prune();
        log.compute(manager -> {
            Receipts.claim(manager, "key");
            return null;
        });

        assertThat(log.factory().getCache().contains(Branch.class, 1L)).isTrue();
        assertThat(log.factory().getCache().contains(Account.class, 1L)).isTrue();
    }

    @Test
    void loadsNoMoreOfTheGraphThanIsUsed() {
        fillCache();
        log.pool().takeStatements();
        read(manager -> manager.find(Branch.class, 1L));

        assertThat(log.pool().takeStatements())
                .filteredOn(sql -> !sql.contains("live_record") && !sql.contains("pg_locks"))
                .hasSize(1);
    }

    @Test
    void keepsNothingThatAPolicyChanges() {
        fillCache();
        read(manager -> {
            manager.find(Branch.class, 1L).name = "tampered";
            manager.find(Account.class, 1L).tags.add("tampered");
            assertThat(manager.createQuery("SELECT COUNT(b) FROM Branch b WHERE b.name = 'tampered'")
                            .getSingleResult())
                    .isEqualTo(0L);
            // PostgreSQL and MariaDB refuse the flush; on H2 it is rolled back.
            return catchThrowable(manager::flush);
        });

        assertThat(read(manager -> manager.find(Branch.class, 1L).name)).isEqualTo("old");
        assertThat(read(manager -> manager.find(Account.class, 1L).tags.size())).isEqualTo(0);
        assertThat(cachedName()).isEqualTo("old");
        assertThat(Bank.entries(store, 0)).isEmpty();
    }

    @Test
    void reportsAFailureThatAPolicySwallowed() throws SQLException {
        store.read(snapshot -> {
            assertThatThrownBy(() -> snapshot.entityManager()
                            .createNativeQuery("SELECT missing FROM branch")
                            .getResultList())
                    .isInstanceOf(PersistenceException.class);
            return assertThatThrownBy(snapshot::verify).isInstanceOf(PersistenceException.class);
        });
        assertPoolHasItsOwnIsolation();
    }

    @Test
    void leavesThePooledConnectionAsItWas() throws SQLException {
        store.read(Snapshot::head);
        assertPoolHasItsOwnIsolation();

        assertThatThrownBy(() -> store.read(snapshot -> {
                    throw new UnsupportedOperationException("reader");
                }))
                .hasRootCauseMessage("reader");
        assertPoolHasItsOwnIsolation();
    }

    private static void assertPoolHasItsOwnIsolation() throws SQLException {
        assertThat(log.pool().idle()).isNotEmpty();
        try (Connection fresh = log.pool().connect()) {
            for (Connection connection : log.pool().idle()) {
                assertThat(connection.getTransactionIsolation()).isEqualTo(fresh.getTransactionIsolation());
            }
        }
    }

    private static List<Account> batchFetched(EntityManager manager) {
        return manager.createQuery("SELECT a FROM Account a ORDER BY a.id", Account.class)
                .setHint("eclipselink.batch", "a.branch")
                .setHint("eclipselink.batch.type", "IN")
                .getResultList();
    }

    private static void fillCache() {
        try (EntityManager manager = log.factory().createEntityManager()) {
            manager.find(Branch.class, 1L)
                    .accounts
                    .forEach(account -> assertThat(account.tags).isEmpty());
        }
    }

    private static String cachedName() {
        try (EntityManager manager = log.factory().createEntityManager()) {
            return manager.find(Branch.class, 1L).name;
        }
    }

    private static Object read(Function<EntityManager, Object> reader) {
        return store.read(snapshot -> reader.apply(snapshot.entityManager()));
    }
}
