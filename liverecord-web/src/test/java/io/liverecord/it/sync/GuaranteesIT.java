package io.liverecord.it.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.ServerLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The engine with its threads, transactions and beans, from a commit to a socket. */
class GuaranteesIT extends OnServer {
    @Test
    void onlyCommittedChangesArrive() {
        post("commit/c1", "commit/c2");
        try (SyncSocket client = new SyncSocket(app().anonymous(), "commit")) {
            assertThat(app().anonymous()
                            .post("api/purses/move/c1/c2?fail=true", null)
                            .status())
                    .isEqualTo(400);
            post("commit/c3");
            client.await(coins -> coins.containsKey("c3"));

            assertThat(client.states()).allMatch(coins -> coins.get("c1") == 0 && coins.get("c2") == 0);
        }
    }

    @Test
    void aChangeWhoseWakeUpWasLostArrives() {
        post("crash/x1");
        try (SyncSocket client = new SyncSocket(app().anonymous(), "crash")) {
            // What a node leaves that dies right after its commit.
            app().sql("UPDATE sync_purse SET coins = 15 WHERE id = 'x1'");
            app().sql("INSERT INTO live_record_update (transaction_name, kind, subject, record_key)"
                    + " VALUES ('dead node', 'UPDATE', 'Purse', 'x1')");

            client.await(coins -> coins.get("x1") == 15);
            assertThat(client.states()).hasSize(2);
        }
    }

    @Test
    void racingTransfersNeverTearOrGoBack() {
        post("race/r0");
        IntStream.rangeClosed(1, 8).forEach(writer -> post("race/r" + writer));
        try (SyncSocket client = new SyncSocket(app().anonymous(), "race")) {
            List<CompletableFuture<Void>> writers = IntStream.rangeClosed(1, 8)
                    .mapToObj(writer -> CompletableFuture.runAsync(
                            () -> IntStream.range(0, 20).forEach(i -> post("move/r0/r" + writer)),
                            task -> new Thread(task).start()))
                    .toList();
            writers.forEach(CompletableFuture::join);
            client.await(coins -> coins.get("r0") == -160);

            assertThat(client.states())
                    .allMatch(coins -> coins.values().stream().mapToInt(n -> n).sum() == 0)
                    .extracting(coins -> -coins.get("r0"))
                    .isSorted();
        }
    }

    @Test
    void nothingOfAHiddenRecordIsInAnyFrame() {
        try (SyncSocket client = new SyncSocket(app().as("sync-bob"), "hidden")) {
            post("hidden/for-ann?keeper=sync-ann", "hidden/for-all", "move/for-all/for-ann");
            app().anonymous().delete("api/purses/for-ann").ok();
            post("hidden/last");
            client.await(coins -> coins.containsKey("last"));

            assertThat(client.rawFrames()).contains("for-all").doesNotContain("for-ann", "sync-ann");
        }
    }

    @Test
    void aModelThatThePolicyQueriesGrantsAndRevokes() {
        post("keyed/k1?keeper=sync-ann");
        try (SyncSocket client = new SyncSocket(app().as("sync-cy"), "keyed")) {
            assertThat(client.states()).containsExactly(Map.of());
            post("keys/sync-cy/keyed");
            client.await(coins -> coins.containsKey("k1"));

            app().anonymous().delete("api/purses/keys/sync-cy").ok();
            client.await(Map::isEmpty);
        }
    }

    @Test
    void anUndeclaredRoleHidesAndIsLoggedWithTheFix() {
        ServerLog log = ServerLog.fromNow();
        post("typo/t1?keeper=typo", "typo/t2");
        try (SyncSocket client = new SyncSocket(app().as("sync-dee", "admin"), "typo")) {
            assertThat(client.states()).containsExactly(Map.of("t2", 0));
            await().untilAsserted(() -> assertThat(log.text()).contains("Purse", "sync-dee", "amdin", "@DeclareRoles"));
        }
    }

    @Test
    void aResumeIsSentWhatChangedSinceItsCursor() {
        post("resume/before");
        String cursor;
        try (SyncSocket client = new SyncSocket(app().anonymous(), "resume")) {
            // A later change, so that the cursor is surely past the first.
            post("resume/seen");
            client.await(coins -> coins.containsKey("seen"));
            cursor = client.cursor();
        }
        post("resume/away");

        try (SyncSocket client = new SyncSocket(app().anonymous(), "resume", cursor, "\"resumed\":true")) {
            assertThat(client.states().get(0)).containsKey("away").doesNotContainKey("before");
        }
    }

    @Test
    void aChangeCostsTheSameSqlForOneSubscriberAsForThirty() {
        post("crowd/w1", "crowd/w2");
        List<SyncSocket> clients = new ArrayList<>(List.of(new SyncSocket(app().as("sync-0"), "crowd")));
        try {
            // The first creations may still be on their way through the dispatcher.
            readsFor(clients, 1);
            long forOne = readsFor(clients, 2);
            IntStream.range(1, 30).forEach(i -> clients.add(new SyncSocket(app().as("sync-" + i), "crowd")));

            assertThat(readsFor(clients, 3)).isPositive().isEqualTo(forOne);
        } finally {
            clients.forEach(SyncSocket::close);
        }
    }

    private long readsFor(List<SyncSocket> clients, int expected) {
        return app()
                .statementsDuring(() -> {
                    post("move/w1/w2");
                    clients.forEach(client -> client.await(coins -> coins.get("w2") == expected));
                })
                .stream()
                .filter(sql -> sql.toLowerCase(Locale.ROOT).contains("sync_"))
                .count();
    }

    private void post(String... paths) {
        for (String path : paths) {
            app().anonymous().post("api/purses/" + path, null).ok();
        }
    }
}
