package io.liverecord.internal.feed;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.testing.Dbms;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a class on both providers and both databases, with a node whose rounds and clock the test drives. */
@ParameterizedClass
@MethodSource(Stack.SELECTED)
@Tag(Dbms.CONTRACT)
abstract class OnPlanner {
    static final int CHANGES_PER_ROUND = 30;
    static final int ROWS_PER_LOAD = 100;

    static TestLog log;

    @Parameter
    Stack stack;

    final AtomicLong nanos = new AtomicLong();
    Node node;

    @BeforeParameterizedClassInvocation
    static void open(Stack stack) {
        log = Planner.open(
                stack,
                Map.of(
                        "liverecord.feeds.actor", "true",
                        "liverecord.limits.changes-per-round", "" + CHANGES_PER_ROUND,
                        "liverecord.limits.rows-per-load", "" + ROWS_PER_LOAD));
    }

    @AfterParameterizedClassInvocation
    static void close() {
        log.close();
    }

    @BeforeEach
    void start() {
        Planner.reset(log);
        node = new Node(log);
    }

    /** Such as {@code +Card/1 ~Card/2 -Memo/a}, for a create, an update and a delete. */
    static String summary(JsonObject message) {
        TreeSet<String> parts = new TreeSet<>();
        Map.of("creates", "+", "updates", "~", "deletes", "-")
                .forEach((section, sign) -> message.getJsonObject("payload")
                        .getJsonObject(section)
                        .forEach((model, records) ->
                                records.asJsonObject().keySet().forEach(id -> parts.add(sign + model + "/" + id))));
        return String.join(" ", parts);
    }

    final class Node {
        final TestLog own;
        final TestEngine engine;
        final Reports reports;
        ModelFeeds feeds;

        Node(TestLog log) {
            own = log;
            engine = new TestEngine(log);
            reports = new Reports(log.catalog());
            feeds = new ModelFeeds(
                    engine.engine(), engine.signals(), log.catalog().settings(), nanos::get);
        }

        Listener watch(long board, String viewer) {
            return watch(
                    reports.of(
                            "BoardChannel", own.catalog().models().live("Board").key(board)),
                    viewer);
        }

        Listener watch(List<Filter> filters, String viewer) {
            Listener listener = new Listener(this);
            listener.feed = feeds.open(filters, engine.viewer(viewer), false, listener);
            settle();
            return listener;
        }

        /** Twice, because a feed answers a resync with a command that the first does not wait for. */
        void settle() {
            engine.settle();
            engine.settle();
        }
    }

    static final class Listener implements ModelFeed.Listener {
        private final Node node;
        private final List<JsonObject> messages = new ArrayList<>();
        ModelFeed feed;
        boolean started;
        Refusal failure;

        Listener(Node node) {
            this.node = node;
        }

        /** Settles, and returns what came since the last call. */
        List<JsonObject> take() {
            node.settle();
            List<JsonObject> taken = List.copyOf(messages);
            messages.clear();
            return taken;
        }

        List<String> summaries() {
            return take().stream().map(OnPlanner::summary).toList();
        }

        @Override
        public void started() {
            started = true;
        }

        @Override
        public void message(String json) {
            messages.add(Json.createReader(new StringReader(json)).readObject());
        }

        @Override
        public void failed(Refusal reason) {
            failure = reason;
        }
    }
}
