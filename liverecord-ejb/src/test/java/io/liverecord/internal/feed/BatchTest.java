package io.liverecord.internal.feed;

import static io.liverecord.internal.feed.Planner.addCard;
import static io.liverecord.internal.feed.Planner.edit;
import static io.liverecord.internal.feed.Planner.remove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.capture.FeedBatch;
import io.liverecord.internal.log.TestLog;
import jakarta.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BatchTest extends OnPlanner {
    @Test
    void aBatchIsOneMessageOnEveryNode() {
        addCard(log, 3, "doomed");
        try (TestLog other = log.anotherNode()) {
            List<Listener> both = List.of(node.watch(1, "bob"), new Node(other).watch(1, "bob"));
            log.signIn("eve");
            log.publisher().batch(() -> {
                addCard(log, 1, "a");
                both.forEach(listener -> assertThat(listener.take()).isEmpty());
                log.publisher().batch(() -> addCard(log, 2, "nested"));
                edit(log, 1, card -> card.title = "b");
                remove(log, 3);
                both.forEach(listener -> assertThat(listener.take()).isEmpty());
            });
            for (Listener listener : both) {
                List<JsonObject> messages = listener.take();
                assertThat(messages).map(OnPlanner::summary).containsExactly("+Card/1 +Card/2 -Card/3");
                assertThat(messages.get(0).getValue("/payload/creates/Card/1/title"))
                        .hasToString("\"b\"");
                assertThat(messages.get(0).getString("actor_id")).isEqualTo("eve");
            }
        }
    }

    @Test
    void aBatchThatOneRoundReadsWholeKeepsItsPlace() {
        Listener bob = node.watch(1, "bob");
        log.publisher().batch(() -> {
            addCard(log, 1, "a");
            addCard(log, 2, "a");
        });
        addCard(log, 3, "a");
        assertThat(bob.summaries()).containsExactly("+Card/1 +Card/2", "+Card/3");
    }

    @Test
    void aBatchThatThrowsSendsWhatItCommitted() {
        Listener bob = node.watch(1, "bob");
        assertThatThrownBy(() -> log.publisher().batch(() -> {
                    addCard(log, 1, "a");
                    log.write(manager -> {
                        addCard(manager, 2, 1, "rolled back");
                        manager.flush();
                        throw new IllegalStateException("on purpose");
                    });
                }))
                .hasMessage("on purpose");
        assertThat(bob.summaries()).containsExactly("+Card/1");
    }

    @Test
    void aBatchWhoseEndIsNeverWrittenTimesOut() {
        Listener bob = node.watch(1, "bob");
        FeedBatch dying = FeedBatch.open(end -> {});
        try (dying) {
            addCard(log, 1, "a");
        }
        assertThat(bob.take()).isEmpty();
        nanos.addAndGet(Duration.ofSeconds(29).toNanos());
        assertThat(bob.take()).isEmpty();
        nanos.addAndGet(Duration.ofSeconds(1).toNanos());
        assertThat(bob.summaries()).containsExactly("+Card/1");
    }

    @Test
    void othersDoNotWaitForABatch() {
        Listener bob = node.watch(1, "bob");
        log.publisher().batch(() -> {
            addCard(log, 1, "a");
            CompletableFuture.runAsync(() -> addCard(log, 2, "a")).join();
            assertThat(bob.summaries()).containsExactly("+Card/2");
        });
        assertThat(bob.summaries()).containsExactly("+Card/1");
    }

    @Test
    void whatABatchHoldsBackIsNeverSentAfterItWasHidden() {
        addCard(log, 1, "a");
        Listener bob = node.watch(1, "bob");
        log.publisher().batch(() -> {
            edit(log, 1, card -> card.title = "held");
            addCard(log, 2, "a");
            assertThat(bob.take()).isEmpty();
            CompletableFuture.runAsync(() -> edit(log, 1, card -> card.draft = true))
                    .join();
            assertThat(bob.summaries()).containsExactly("+Card/2 -Card/1");
            addCard(log, 3, "a");
        });
        assertThat(bob.summaries()).containsExactly("+Card/3");
    }

    @Test
    void aBatchThatChangesNothingWritesNothing() {
        log.pool().takeStatements();
        log.publisher().batch(() -> {});
        assertThat(log.pool().takeStatements()).isEmpty();
    }
}
