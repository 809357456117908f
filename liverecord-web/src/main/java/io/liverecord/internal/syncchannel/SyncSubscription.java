package io.liverecord.internal.syncchannel;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Receiver;
import io.liverecord.internal.sync.SyncEngine;
import io.liverecord.internal.sync.SyncSession;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Carries one client's operations to the engine, and the engine's back. */
final class SyncSubscription implements CableSubscription, Receiver {
    static final String IDENTIFIER = "{\"channel\":\"" + SyncChannel.NAME + "\",\"version\":1}";

    private static final Pattern CLIENT_NAME = Pattern.compile("[\\w-]{1,64}");
    private static final List<String> OPERATIONS =
            List.of("hello", "have", "open", "members", "follow", "end", "close", "unfollow");

    private record Hello(Cursor cursor, String client) {}

    private final Catalog catalog;
    private final CableConnection connection;
    private final SyncSession session;
    private final LongAdder refusals;
    private final MessageTexts texts;
    private BatchReader batch;
    /** Set while the batch being read is a session's first. */
    private @Nullable Hello hello;

    private boolean greeted;

    SyncSubscription(
            SyncEngine engine, Catalog catalog, CableConnection connection, LongAdder refusals, MessageTexts texts) {
        this.texts = texts;
        this.refusals = refusals;
        this.catalog = catalog;
        this.connection = connection;
        this.session = engine.connect(connection.viewer(), this);
        this.batch = new BatchReader(catalog);
    }

    @Override
    public void receive(JsonObject data) {
        try {
            if (!data.getString("action", "").equals("sync") || !(data.get("ops") instanceof JsonArray ops)) {
                throw Refusal.badRequest("A command on this channel must be {\"action\":\"sync\",\"ops\":[...]}.");
            }
            for (JsonValue op : ops) {
                run(new Arguments(op));
            }
        } catch (Refusal refusal) {
            // Carrying on without one operation would leave the client waiting, or wrongly sure of what it has.
            session.end();
            hello = null;
            greeted = false;
            batch = new BatchReader(catalog);
            send(List.of(new Op.Failed(null, refusal)));
        }
    }

    @Override
    public void close() {
        session.end();
    }

    @Override
    public void send(List<Op> ops) {
        for (Op op : ops) {
            if (op instanceof Op.Failed || op instanceof Op.Unfollowed) {
                refusals.increment();
            }
        }
        connection.sendItems(IDENTIFIER, texts.of(ops));
    }

    @Override
    public boolean isWritable() {
        return connection.isWritable();
    }

    @Override
    public void whenWritable(Runnable task) {
        connection.whenWritable(task);
    }

    private void run(Arguments op) {
        if (!greeted && !op.name().equals("hello")) {
            throw Refusal.badRequest("The first operation must be \"hello\", not " + Text.excerpt(op.name()) + ".");
        }
        switch (op.name()) {
            case "hello" -> greet(op);
            case "have" -> batch.have(inFirstBatch(op).text(1), op.list(2));
            case "open" -> batch.open(op.sid(1), op.value(2));
            case "members" -> batch.members(inFirstBatch(op).sid(1), op.list(2));
            case "follow" -> batch.follow(op.text(1), op.list(2));
            case "end" -> endBatch();
            case "close" -> {
                batch.close(op.sid(1));
                session.close(op.sid(1));
            }
            case "unfollow" -> session.unfollow(batch.unfollow(op.text(1), op.list(2)));
            default ->
                throw Refusal.badRequest("There is no operation " + Text.excerpt(op.name()) + "."
                        + Text.suggestion(op.name(), OPERATIONS));
        }
    }

    private void greet(Arguments op) {
        String client = op.text(2);
        if (!CLIENT_NAME.matcher(client).matches()) {
            throw Refusal.badRequest("The client's name in \"hello\" must be 1 to 64 letters, digits, '-' or '_'.");
        }
        hello = new Hello(op.value(1).equals(JsonValue.NULL) ? Cursor.UNKNOWN : Cursor.parse(op.text(1)), client);
        greeted = true;
        batch = new BatchReader(catalog);
    }

    private Arguments inFirstBatch(Arguments op) {
        if (hello == null) {
            throw Refusal.badRequest("\"" + op.name() + "\" belongs between \"hello\" and the first \"end\".");
        }
        return op;
    }

    private void endBatch() {
        if (hello != null) {
            session.hello(hello.cursor, hello.client, batch.batch());
        } else if (!batch.batch().isEmpty()) {
            session.submit(batch.batch());
        }
        hello = null;
        batch = new BatchReader(catalog);
    }
}
