package io.liverecord.internal.push;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.feed.ModelFeeds;
import io.liverecord.internal.feed.Reports;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.stream.StreamNames;
import io.liverecord.spi.PushAdapter;
import java.util.function.LongSupplier;

/** An engine and a courier, without their threads. */
final class PushNode {
    final TestEngine engine;
    final Courier courier;

    PushNode(TestLog log, PushAdapter adapter, LongSupplier nanoTime) {
        engine = new TestEngine(log);
        ModelFeeds feeds =
                new ModelFeeds(engine.engine(), engine.signals(), log.catalog().settings(), nanoTime);
        Lease lease = new Lease(log::compute, "adapter", nanoTime);
        courier = new Courier("adapter", adapter, lease, log.catalog(), new Reports(log.catalog()), feeds);
        engine.signals().listen(courier::hear);
    }

    static void broadcast(TestLog log, String stream, String json) {
        log.journal().add(new Note(EntryKind.BROADCAST, StreamNames.named(stream), null, null, json));
    }

    void review() {
        courier.review();
        deliver();
    }

    void deliver() {
        engine.settle();
        for (boolean pushed = true; pushed; ) {
            pushed = courier.pushNext();
        }
    }
}
