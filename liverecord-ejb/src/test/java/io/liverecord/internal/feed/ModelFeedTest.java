package io.liverecord.internal.feed;

import static io.liverecord.internal.feed.Planner.addCard;
import static io.liverecord.internal.feed.Planner.addMemo;
import static io.liverecord.internal.feed.Planner.edit;
import static io.liverecord.internal.feed.Planner.remove;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.feed.Planner.Board;
import io.liverecord.internal.feed.Planner.Card;
import io.liverecord.internal.feed.Planner.Memo;
import jakarta.json.JsonObject;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ModelFeedTest extends OnPlanner {
    @Test
    void aTransactionIsOneMessageForTheStreamsThatItTouched() {
        log.write(manager -> List.of(addCard(manager, 1, 1, "kept"), addCard(manager, 2, 1, "doomed")));
        Listener one = node.watch(1, "bob");
        Listener two = node.watch(2, "bob");
        assertThat(one.started).isTrue();
        assertThat(one.take()).isEmpty();

        log.signIn("eve \"e\"");
        log.write(manager -> {
            manager.find(Board.class, 1L).name = "<b>";
            addMemo(manager, "a\"b", 1);
            manager.remove(manager.find(Card.class, 2L));
        });

        assertThat(one.take()).map(Object::toString).containsExactly("""
                {"type":"server_event/MODEL_UPDATES","actor_id":"eve \\"e\\"","payload":{\
                "creates":{"Memo":{"a\\"b":{"id":"a\\"b","card_id":1}}},\
                "updates":{"Board":{"1":{"id":1,"name":"<b>"}}},\
                "deletes":{"Card":{"2":{}}}}}""");
        assertThat(two.take()).isEmpty();
    }

    @Test
    void theActorIsLeftOutUnlessTheApplicationOptsIn() {
        node.feeds = new ModelFeeds(node.engine.engine(), node.engine.signals(), Settings.defaults(), nanos::get);
        Listener bob = node.watch(1, "bob");
        log.signIn("eve");
        addCard(log, 1, "a");
        assertThat(bob.take().get(0)).containsOnlyKeys("type", "payload");
    }

    @Test
    void transactionsOfOneRoundStayApartAndInOrder() {
        Listener bob = node.watch(1, "bob");
        for (long id = 3; id > 0; id--) {
            log.signIn("writer " + id);
            addCard(log, id, "a");
        }
        List<JsonObject> messages = bob.take();
        assertThat(messages).map(OnPlanner::summary).containsExactly("+Card/3", "+Card/2", "+Card/1");
        assertThat(messages)
                .map(message -> message.getString("actor_id"))
                .containsExactly("writer 3", "writer 2", "writer 1");
    }

    @Test
    void transactionsOfOneRoundThatShareARecordShareAMessage() {
        Listener bob = node.watch(1, "bob");
        log.signIn("eve");
        log.write(manager -> List.of(addCard(manager, 1, 1, "a"), addCard(manager, 2, 1, "a")));
        addCard(log, 4, "apart");
        log.signIn("joe");
        log.write(manager -> {
            manager.find(Card.class, 2L).title = "b";
            addCard(manager, 3, 1, "b");
        });
        List<JsonObject> messages = bob.take();
        assertThat(messages).map(OnPlanner::summary).containsExactly("+Card/1 +Card/2 +Card/3", "+Card/4");
        assertThat(messages.get(0).isNull("actor_id")).isTrue();
    }

    @Test
    void policiesDecideAttributesAndAHiddenChangeSendsNothing() {
        addCard(log, 1, "a");
        Listener ann = node.watch(1, "ann");
        Listener anonymous = node.watch(1, null);

        edit(log, 1, card -> card.secret = "pin");
        assertThat(ann.take().toString()).contains("\"secret\":\"pin\"");
        assertThat(anonymous.take()).isEmpty();

        edit(log, 1, card -> card.title = "b");
        assertThat(anonymous.take().get(0).getValue("/payload/updates/Card/1"))
                .hasToString("{\"id\":1,\"title\":\"b\"}");
    }

    @Test
    void aDeletionReachesOnlyThoseWhoCouldSeeTheRecord() {
        log.write(manager -> addCard(manager, 1, 1, "a").draft = true);
        Listener ann = node.watch(1, "ann");
        Listener bob = node.watch(1, "bob");
        remove(log, 1);
        assertThat(ann.summaries()).containsExactly("-Card/1");
        assertThat(bob.take()).isEmpty();
    }

    @Test
    void aRecordLeavesWhenHiddenAndReturnsWhenVisibleWithThoseThatDependOnIt() {
        addCard(log, 1, "a");
        log.write(manager -> addMemo(manager, "m", 1));
        Listener bob = node.watch(1, "bob");

        edit(log, 1, card -> card.draft = true);
        assertThat(bob.summaries()).containsExactly("-Card/1 -Memo/m");
        edit(log, 1, card -> card.draft = false);
        assertThat(bob.summaries()).containsExactly("+Card/1 +Memo/m");
    }

    @Test
    void aRecordThatMovesTakesItsChildrenAndShowsItsOldStreamNothingNew() {
        addCard(log, 1, "a");
        log.write(manager -> addMemo(manager, "m", 1));
        Listener one = node.watch(1, "bob");
        Listener two = node.watch(2, "bob");
        Listener all = node.watch(node.reports.named("cards"), "bob");

        log.signIn("eve");
        log.write(manager -> {
            Card card = manager.find(Card.class, 1L);
            card.board = manager.find(Board.class, 2L);
            card.title = "moved";
        });

        List<JsonObject> left = one.take();
        assertThat(left).map(OnPlanner::summary).containsExactly("-Card/1 -Memo/m");
        assertThat(left.toString()).doesNotContain("moved").contains("\"actor_id\":\"eve\"");
        assertThat(two.summaries()).containsExactly("+Card/1 +Memo/m");
        assertThat(all.summaries()).containsExactly("~Card/1");
    }

    @Test
    void deletingTheStreamsOwnRecordIsReportedWithItsChildren() {
        addCard(log, 1, "a");
        log.write(manager -> addMemo(manager, "m", 1));
        Listener bob = node.watch(1, "bob");
        log.write(manager -> {
            manager.remove(manager.find(Memo.class, "m"));
            manager.remove(manager.find(Card.class, 1L));
            manager.remove(manager.find(Board.class, 1L));
        });
        assertThat(bob.summaries()).containsExactly("-Board/1 -Card/1 -Memo/m");
    }

    @Test
    void aTransactionTooLargeForARoundIsStillOneMessage() {
        addCard(log, 1000, "untouched");
        Listener bob = node.watch(1, "bob");
        log.write(manager ->
                LongStream.rangeClosed(1, 2 * CHANGES_PER_ROUND).forEach(id -> addCard(manager, id, 1, "a")));
        List<JsonObject> messages = bob.take();
        assertThat(messages).hasSize(1);
        assertThat(messages.get(0).getValue("/payload/creates/Card").asJsonObject())
                .hasSize(2 * CHANGES_PER_ROUND);
    }

    @Test
    void afterAResyncOnlyTheDifferenceIsSent() {
        log.write(manager -> LongStream.rangeClosed(1, 4).forEach(id -> addCard(manager, id, 1, "a")));
        Listener bob = node.watch(1, "bob");
        log.sql("DELETE FROM Card WHERE id = 1; UPDATE Card SET title = 'b' WHERE id = 2;"
                + " UPDATE Card SET board_id = 2, title = 'moved' WHERE id = 3");
        log.publisher().reauthorize("bob");
        assertThat(bob.summaries()).containsExactly("-Card/1 -Card/3 ~Card/2");

        remove(log, 4);
        assertThat(bob.summaries()).containsExactly("-Card/4");
    }

    @Test
    void subscribersCostNoStatements() {
        addCard(log, 1, "a");
        log.write(manager -> addMemo(manager, "m", 1));
        node.watch(1, "first");
        int forOne = node.engine
                .statementsFor(() -> edit(log, 1, card -> card.title = "b"))
                .size();

        List<Listener> crowd = LongStream.range(0, 15)
                .mapToObj(n -> node.watch(1, "viewer " + n))
                .toList();
        assertThat(node.engine.statementsFor(() -> edit(log, 1, card -> card.title = "c")))
                .hasSize(forOne);
        assertThat(crowd)
                .allSatisfy(listener -> assertThat(listener.summaries()).containsExactly("~Card/1"));
    }

    @Test
    void aClosedFeedHoldsNothing() {
        Listener bob = node.watch(1, "bob");
        bob.feed.close();
        addCard(log, 1, "a");
        assertThat(bob.take()).isEmpty();
        assertThat(node.engine.engine().status().sessions()).isZero();
    }

    @Test
    void aStreamPastTheLimitFailsByName() {
        log.write(manager -> LongStream.rangeClosed(1, ROWS_PER_LOAD + 1).forEach(id -> addCard(manager, id, 1, "a")));
        Listener bob = node.watch(1, "bob");
        assertThat(bob.started).isFalse();
        assertThat(bob.failure.code()).isEqualTo(Refusal.Code.LIMIT_EXCEEDED);
        assertThat(node.engine.engine().status().sessions()).isZero();
    }
}
