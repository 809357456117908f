package io.liverecord.internal.log;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.log.Bank.Account;
import io.liverecord.internal.log.Bank.Branch;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.PersistenceException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class NumberingTest extends OnEveryStack {
    private static final Duration PAST_RETENTION = Duration.ofHours(25);

    @Test
    void numbersInCommitOrderNotInOrderOfWriting() {
        try (var first = log.begin();
                var abandoned = log.begin()) {
            first.run(manager -> manager.persist(new Account(1, 0, null))).prepare();
            abandoned.run(manager -> manager.persist(new Account(3, 0, null))).prepare();
            log.persist(new Account(2, 0, null));
            assertThat(Bank.settle(store)).isOne();
            assertThat(Bank.entries(store, 0)).containsExactly("CREATE Account 2");

            first.commit();
        }
        assertThat(Bank.settle(store)).isEqualTo(2);
        assertThat(Bank.entries(store, 1)).containsExactly("CREATE Account 1");
        assertThat(Bank.entries(store, 0)).containsExactly("CREATE Account 2", "CREATE Account 1");
        assertThat(store.number()).isFalse();
    }

    @Test
    void leavesNoGapAndSplitsNoTransactionWhenNodesRace() throws Exception {
        int writers = 4;
        int each = 60;
        CountDownLatch writing = new CountDownLatch(writers);
        AtomicInteger numberings = new AtomicInteger();
        List<Callable<Object>> tasks = new ArrayList<>();
        for (long writer = 0; writer < writers; writer++) {
            List<Long> ids = List.of(writer, writer + 10, writer + 20);
            tasks.add(Executors.callable(() -> {
                try {
                    for (int i = 0; i < each; i++) {
                        log.publisher().changed(Account.class, ids);
                    }
                } finally {
                    writing.countDown();
                }
            }));
            tasks.add(Executors.callable(() -> {
                do {
                    numberings.addAndGet(store.number() ? 1 : 0);
                } while (writing.getCount() > 0);
            }));
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        for (Future<Object> task : threads.invokeAll(tasks)) {
            task.get();
        }
        threads.shutdown();
        numberings.addAndGet(store.number() ? 1 : 0);

        List<LogEntry> entries = read(snapshot -> snapshot.entriesAfter(0, 10_000));
        assertThat(entries).hasSize(writers * each * 3);
        assertThat(read(Snapshot::head).position()).isEqualTo(numberings.get());
        assertThat(entries.stream().map(LogEntry::position).distinct())
                .containsExactlyElementsOf(
                        LongStream.rangeClosed(1, numberings.get()).boxed().toList());
        assertThat(entries.stream().collect(groupingBy(LogEntry::transaction, mapping(LogEntry::position, toSet()))))
                .hasSize(writers * each)
                .allSatisfy((transaction, positions) -> assertThat(positions).hasSize(1));
        // One writer's transactions commit one after another, so their positions never go back.
        assertThat(entries.stream()
                        .filter(entry -> "0".equals(entry.note().key()))
                        .map(LogEntry::id))
                .isSorted();
    }

    @Test
    void letsWritersAndReadersPassWhileTheHeadIsLocked() {
        try (var holder = log.begin()) {
            holder.run(manager -> new Jdbc(manager).update("UPDATE live_record_head SET log_position = log_position"));
            assertThat(store.number()).isFalse();
            log.persist(new Account(1, 0, null));
            assertThat(Bank.entries(store, 0)).containsExactly("CREATE Account 1");
        }
        assertThat(store.number()).isTrue();
    }

    @Test
    void readsUnnumberedRowsLastAndPagesByKindAndSubject() {
        log.publisher().changed(Account.class, List.of(1L, 2L));
        store.number();
        log.publisher().changed(Branch.class, List.of(3L));
        log.publisher().reauthorize("reader");
        store.number();
        log.publisher().changed(Account.class, List.of(4L));
        log.sql("INSERT INTO live_record_update (transaction_name, kind, subject) VALUES ('t', 'FUTURE', 'Ticket')");

        store.read(snapshot -> {
            assertThat(snapshot.entriesAfter(0, 10))
                    .extracting(LogEntry::position)
                    .containsExactly(1L, 1L, 2L, 2L, 0L);
            assertThat(snapshot.entriesAfter(1, 2))
                    .extracting(LogEntry::position)
                    .containsExactly(2L, 2L);
            assertThat(snapshot.changedSubjectsAfter(1)).containsExactlyInAnyOrder("Branch", "Account");
            assertThat(snapshot.changedSubjectsAfter(2)).containsExactly("Account");

            Set<EntryKind> updates = Set.of(EntryKind.UPDATE);
            List<LogEntry> page = snapshot.entriesAfter(0, updates, "Account", 0, 2);
            assertThat(keys(page)).containsExactly("1", "2");
            assertThat(keys(snapshot.entriesAfter(
                            0, updates, "Account", page.get(1).id(), 2)))
                    .containsExactly("4");
            assertThat(keys(snapshot.entriesAfter(1, updates, null, 0, 10))).containsExactly("3", "4");
            return null;
        });
    }

    @Test
    void prunesWholePositionsFromTheOldEndByWhenTheyWereNumbered() {
        LogStore later = log.storeAfter(PAST_RETENTION);
        log.publisher()
                .changed(
                        Account.class,
                        LongStream.range(0, Pruner.BATCH_ROWS + 10).boxed().toList());
        store.number();
        log.publisher().changed(Account.class, List.of(2L));
        store.number();
        log.publisher().changed(Account.class, List.of(3L));
        later.number();
        log.publisher().changed(Account.class, List.of(4L));
        store.number();
        log.publisher().changed(Account.class, List.of(5L));

        store.prune();
        assertThat(reached()).containsExactly(0L, 1L, 2L, 3L, 4L);

        later.prune();
        assertThat(Bank.entries(store, 0)).containsExactly("UPDATE Account 3", "UPDATE Account 4", "UPDATE Account 5");
        assertThat(reached()).containsExactly(2L, 3L, 4L);

        log.storeAfter(PAST_RETENTION.multipliedBy(2)).prune();
        assertThat(Bank.entries(store, 0)).containsExactly("UPDATE Account 5");
        assertThat(reached()).containsExactly(4L);
        assertThat(Bank.settle(store)).isEqualTo(5);
    }

    @Test
    void findsThePositionAtATime() {
        long hour = Duration.ofHours(1).toMillis();
        long now = System.currentTimeMillis();
        LogStore later = log.storeAfter(PAST_RETENTION);
        log.publisher().changed(Account.class);
        store.number();
        log.publisher().changed(Account.class);
        later.number();
        Function<Snapshot, List<Long>> positions = snapshot -> LongStream.of(-1, 2, 26)
                .mapToObj(hours -> snapshot.positionAt(now + hours * hour))
                .toList();

        assertThat(later.read(positions)).containsExactly(0L, 1L, 2L);
        later.prune();
        assertThat(later.read(positions)).containsExactly(0L, 1L, 2L);
        assertThat(reached()).containsExactly(1L, 2L);
    }

    @Test
    void keepsAReceiptOnceAndUntilItIsPruned() {
        log.write(manager -> {
            Receipts.claim(manager, "key");
            Receipts.settle(manager, "key", "201");
        });
        assertThatThrownBy(() -> log.write(manager -> Receipts.claim(manager, "key")))
                .isInstanceOf(PersistenceException.class);

        store.prune();
        assertThat(receipt()).isEqualTo("201");
        log.storeAfter(PAST_RETENTION).prune();
        assertThat(receipt()).isNull();
    }

    @Test
    void beginsANewLogWhenTheHeadIsDeleted() {
        log.publisher().changed(Account.class);
        store.number();
        LogHead old = read(Snapshot::head);
        log.sql("DELETE FROM live_record_head");
        log.publisher().changed(Account.class);
        assertThat(store.number()).isFalse();

        LogHead fresh = read(Snapshot::head);
        assertThat(fresh.epoch()).isNotEqualTo(old.epoch());
        assertThat(fresh.secret()).isNotEqualTo(old.secret());
        assertThat(Bank.settle(store)).isEqualTo(2);
    }

    private static String receipt() {
        return read(snapshot -> Receipts.find(snapshot.entityManager(), "key"));
    }

    private static List<Long> reached() {
        return read(snapshot ->
                LongStream.range(-1, 7).filter(snapshot::reaches).boxed().toList());
    }

    private static List<String> keys(List<LogEntry> entries) {
        return entries.stream().map(entry -> entry.note().key()).toList();
    }

    private static <T> T read(Function<Snapshot, T> reader) {
        return store.read(reader);
    }
}
