package io.liverecord.internal.push;

import static io.liverecord.internal.feed.Planner.addCard;
import static io.liverecord.internal.feed.Planner.edit;
import static io.liverecord.internal.feed.Planner.remove;
import static io.liverecord.internal.push.PushNode.broadcast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.internal.feed.Planner;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.spi.PushAdapter;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(names = {"ECLIPSELINK_H2", "HIBERNATE_POSTGRES"})
class CourierTest {
    private static TestLog log;

    @Parameter
    Stack stack;

    private final AtomicLong nanos = new AtomicLong();
    private final Outside outside = new Outside();
    private PushNode node;

    private static final class Outside implements PushAdapter {
        final List<String> pushed = new CopyOnWriteArrayList<>();
        final CountDownLatch unstuck = new CountDownLatch(1);
        volatile Consumer<Selection> choice = selection -> selection.streamFrom("cards", "out");

        @Override
        public void select(Selection selection) {
            choice.accept(selection);
        }

        @Override
        public void push(String destination, String json) throws IOException, InterruptedException {
            if (json.equals("\"fail\"")) {
                throw new IOException("on purpose");
            }
            pushed.add(destination + " " + json);
            if (json.equals("\"hang\"")) {
                unstuck.await();
            }
        }
    }

    @BeforeParameterizedClassInvocation
    static void open(Stack stack) {
        log = Planner.open(stack, Map.of("liverecord.limits.queue-size", "64KB"));
    }

    @AfterParameterizedClassInvocation
    static void close() {
        log.close();
    }

    @BeforeEach
    void start() {
        Planner.reset(log);
        node = new PushNode(log, outside, nanos::get);
    }

    @Test
    void nothingGoesOutUnlessItIsSelected() {
        outside.choice = selection -> selection.streamFrom("news", "out");
        node.review();
        addCard(log, 1, "a");
        broadcast(log, "cards", "1");
        broadcast(log, "news", "2");
        node.deliver();
        node.review();
        assertThat(outside.pushed).containsExactly("out 2");
    }

    @Test
    void aFeedHoldsWhatAnAnonymousViewerMaySee() {
        addCard(log, 1, "old");
        log.write(manager -> addCard(manager, 2, 1, "draft").draft = true);
        node.review();
        edit(log, 1, card -> card.secret = "pin");
        remove(log, 2);
        node.deliver();
        assertThat(outside.pushed).isEmpty();

        remove(log, 1);
        node.deliver();
        assertThat(outside.pushed).singleElement().asString().endsWith("\"deletes\":{\"Card\":{\"1\":{}}}}}");
    }

    @Test
    void aStreamThatIsSelectedLaterMissesNothingSinceTheLastSelection() {
        outside.choice = selection -> {};
        node.review();
        addCard(log, 1, "early");
        broadcast(log, "news", "1");
        broadcast(log, "news", "2");
        node.deliver();

        Planner.Board board = new Planner.Board();
        board.id = 1;
        outside.choice = selection -> {
            selection.streamFrom("news", "news");
            selection.streamFor(Planner.BoardChannel.class, board, "board");
        };
        node.review();
        assertThat(outside.pushed).hasSize(3).startsWith("news 1", "news 2");
        assertThat(outside.pushed.get(2)).startsWith("board ").contains("early");

        outside.choice = selection -> {};
        node.review();
        assertThat(node.engine.engine().status().sessions()).isZero();
    }

    @Test
    void aFailureCostsOneMessageAndKeepsTheSelection() {
        node.review();
        outside.choice = selection -> selection.as("eve", "undeclared");
        broadcast(log, "cards", "\"fail\"");
        broadcast(log, "cards", "2");
        node.review();
        assertThat(outside.pushed).containsExactly("out 2");
    }

    @Test
    void aSelectionThatOutlastsTheLeaseStillLetsMessagesOut() {
        outside.choice = selection -> {
            nanos.addAndGet(Lease.TERM.toNanos());
            selection.streamFrom("news", "out");
        };
        broadcast(log, "news", "1");
        node.review();
        assertThat(outside.pushed).containsExactly("out 1");
    }

    @Test
    void aBacklogIsBounded() {
        node.review();
        String large = "\"" + "x".repeat(40_000) + "\"";
        for (int i = 0; i < 5; i++) {
            broadcast(log, "cards", large);
        }
        node.deliver();
        broadcast(log, "cards", "1");
        node.deliver();
        assertThat(outside.pushed).hasSize(3).endsWith("out 1");
    }

    @Test
    void anAdapterThatHangsHoldsUpNeitherWritersNorRounds() {
        CourierThread thread = new CourierThread(node.courier, Thread::new);
        try (thread) {
            broadcast(log, "cards", "\"hang\"");
            node.engine.settle();
            await().until(() -> outside.pushed.size() == 1);

            broadcast(log, "cards", "2");
            node.engine.settle();
            assertThat(node.engine.engine().status().position()).isEqualTo(2);
            assertThat(outside.pushed).hasSize(1);

            outside.unstuck.countDown();
            await().until(() -> outside.pushed.contains("out 2"));
        }
    }

    @Test
    void oneNodePushesUntilItStopsOrStandsStill() {
        Outside elsewhere = new Outside();
        try (TestLog otherLog = log.anotherNode()) {
            PushNode other = new PushNode(otherLog, elsewhere, nanos::get);
            for (int term = 0; term < 3; term++) {
                nanos.addAndGet(Lease.TERM.toNanos());
                node.review();
                other.review();
            }
            broadcast(otherLog, "cards", "1");
            addCard(otherLog, 1, "a");
            node.deliver();
            other.deliver();
            assertThat(outside.pushed).hasSize(2);
            assertThat(elsewhere.pushed).isEmpty();

            nanos.addAndGet(Lease.TERM.toNanos());
            other.review();
            broadcast(log, "cards", "2");
            other.deliver();
            node.deliver();
            assertThat(elsewhere.pushed).containsExactly("out 2");

            other.courier.stop();
            node.review();
            broadcast(log, "cards", "3");
            node.deliver();
            other.deliver();
            assertThat(outside.pushed).hasSize(3).endsWith("out 3");
            assertThat(elsewhere.pushed).hasSize(1);
        }
    }
}
