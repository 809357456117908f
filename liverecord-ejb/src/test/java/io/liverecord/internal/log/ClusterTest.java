package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.internal.database.postgresql.Postgres;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.testing.TestPostgres;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/** Several nodes on one PostgreSQL. */
class ClusterTest {
    private static final int PATIENCE_SECONDS = 30;
    private static final Stack STACK = Stack.ECLIPSELINK_POSTGRES;

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_POSTGRES", "HIBERNATE_POSTGRES"})
    void wakesOtherNodesEvenAfterTheDatabaseDroppedThem(Stack stack) throws Exception {
        TestPostgres postgres = TestPostgres.shared();
        TestPostgres.Database database = postgres.newDatabase();
        Semaphore wakes = new Semaphore(0);
        try (TestLog writer = TestLog.on(stack).open(database.url());
                TestLog listener = writer.anotherNode()) {
            AutoCloseable listening = listener.store().listen(wakes::release);
            List<Runnable> faults = List.of(() -> {}, () -> postgres.dropConnections(database), postgres::restart);
            for (Runnable fault : faults) {
                fault.run();
                // It wakes once on connecting, for what it may have missed.
                assertThat(wakes.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)).isTrue();
                await().ignoreExceptions().until(() -> !writer.store().number());

                writer.publisher().reauthorize("ann");
                assertThat(writer.store().number()).isTrue();
                assertThat(wakes.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)).isTrue();
            }
            await().ignoreExceptions()
                    .until(() -> Bank.entries(listener.store(), 0).size() == faults.size());

            listening.close();
            assertThat(Thread.getAllStackTraces().keySet())
                    .noneMatch(thread -> thread.getName().equals("liverecord-listen"));
            assertThat(listener.pool().lentCount()).isZero();
        }
    }

    @Test
    void notifiesWithoutDataAndOnlyWhenNumbering() throws SQLException {
        try (TestLog log = TestLog.on(STACK).open();
                TestLog quiet = TestLog.on(STACK)
                        .settings(Map.of("liverecord.log.notify", "false"))
                        .open(log.url());
                Database observer = Database.at(log.url())) {
            observer.run("LISTEN live_record");
            log.publisher().reauthorize("ann");
            assertThat(quiet.store().number()).isTrue();
            assertThat(log.store().number()).isFalse();
            assertThat(payloadsSoFar(observer)).isEmpty();

            log.publisher().reauthorize("ann");
            log.store().number();
            assertThat(payloadsSoFar(observer)).containsExactly("");
        }
    }

    @Test
    void wakesAfterALocalCommitUntilClosed() throws Exception {
        Semaphore wakes = new Semaphore(0);
        try (TestLog log = TestLog.on(Stack.ECLIPSELINK_H2).open()) {
            AutoCloseable listening = log.store().listen(wakes::release);
            log.publisher().reauthorize("ann");
            listening.close();
            log.publisher().reauthorize("ann");
        }
        assertThat(wakes.availablePermits()).isOne();
    }

    @Test
    void anIdleNodeWritesAndLocksNothing() throws SQLException {
        try (TestLog log = TestLog.on(STACK).open();
                Database observer = Database.at(log.url())) {
            log.publisher().reauthorize("ann");
            log.store().number();
            // Every write and every row lock shows in these two.
            String versions =
                    "SELECT xmin, xmax FROM live_record_head UNION ALL SELECT xmin, xmax FROM live_record_update";
            List<String> before = observer.run(versions);
            log.pool().takeStatements();

            assertThat(log.store().number()).isFalse();
            assertThat(Bank.entries(log.store(), 1)).isEmpty();
            assertThat(log.pool().takeStatements()).hasSize(3);
            log.store().prune();
            assertThat(observer.run(versions)).isEqualTo(before);
        }
    }

    @Test
    void aNodeThatHangsWithTheLockLosesIt() {
        try (TestLog log = TestLog.on(STACK).open()) {
            log.publisher().reauthorize("ann");
            log.begin()
                    .run(hung -> assertThat(new Postgres().open(true).number(new Jdbc(hung), 0, 10))
                            .isOne());
            assertThat(log.store().number()).isFalse();

            await().atMost(Duration.ofSeconds(PATIENCE_SECONDS)).until(log.store()::number);
            assertThat(log.store().read(Snapshot::head).position()).isOne();
        }
    }

    /** Notifications arrive in commit order, so all earlier ones come before our own marker. */
    private static List<String> payloadsSoFar(Database observer) throws SQLException {
        observer.run("NOTIFY live_record, 'marker'");
        PGNotification[] received =
                observer.connection().unwrap(PGConnection.class).getNotifications();
        List<String> payloads =
                List.of(received).stream().map(PGNotification::getParameter).toList();
        assertThat(payloads).endsWith("marker");
        return payloads.subList(0, payloads.size() - 1);
    }
}
