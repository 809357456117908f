package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Viewer;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Receiver;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Stamp;
import io.liverecord.internal.sync.SyncSession;
import io.liverecord.internal.sync.Window;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;

/** A client written from docs/protocol.md. It reads the operations as JSON, and fails on one that does not fit its state. */
public final class TestClient {
    private static final JsonProvider JSON = JsonProvider.provider();

    private record Held(String stamp, JsonObject attributes) {}

    /** Runs after each commit: the moments at which a page could look. */
    public Runnable onCommit = () -> {};

    private final Models models;
    private final Map<Key, Held> replica = new HashMap<>();
    private final Set<Key> follows = new HashSet<>();
    private final Map<Integer, TestQuery> queries = new LinkedHashMap<>();
    private final List<String> received = new ArrayList<>();
    private final Map<Integer, List<JsonArray>> stages = new HashMap<>();
    private final List<JsonArray> collected = new ArrayList<>();
    private TestEngine engine;
    private Line line;
    private SyncSession session;
    private Cursor cursor = Cursor.UNKNOWN;
    private int sids;
    private boolean paused;
    private boolean spoke;

    TestClient(Models models) {
        this.models = models;
    }

    /** JSON, with ' for ". */
    public static JsonValue json(String text) {
        return JSON.createReader(new StringReader(text.replace('\'', '"'))).readValue();
    }

    /** Connects or resumes, on any node and as any viewer. */
    public void connect(TestEngine node, Viewer viewer) {
        disconnect();
        engine = node;
        line = new Line();
        session = node.engine().connect(viewer, line);
        node.add(this);
        hello();
    }

    /** What was on its way is lost. */
    public void disconnect() {
        if (engine != null) {
            session.end();
            engine.remove(this);
            line.waiters.forEach(Runnable::run);
            line.ended = true;
            engine = null;
        }
    }

    /** Stops reading: operations queue up, and loads must wait. */
    public void pause() {
        paused = true;
    }

    public void unpause() {
        paused = false;
        deliver();
    }

    public TestQuery subscribe(String model, String where, boolean reload) {
        return open(Request.feed(Request.Kind.SUBSCRIBE, models.live(model), json(where), reload));
    }

    public TestQuery autoload(String model, String where, boolean reload) {
        return open(Request.feed(Request.Kind.AUTOLOAD, models.live(model), json(where), reload));
    }

    /** @param options as in {@code Model.query}, with ' for " */
    public TestQuery query(String model, String options) {
        return query(model, json(options).asJsonObject());
    }

    public TestQuery query(String model, JsonObject options) {
        Map<String, List<JsonValue>> scopes = new TreeMap<>();
        options.getOrDefault("scope", JsonValue.EMPTY_JSON_OBJECT)
                .asJsonObject()
                .forEach((name, arguments) -> scopes.put(name, arguments.asJsonArray()));
        return open(new Request(
                Request.Kind.QUERY,
                models.live(model),
                options.getOrDefault("where", JsonValue.NULL),
                scopes,
                false,
                options.getOrDefault("sort", JsonValue.NULL),
                new Window(options.getInt("offset", 0), options.getInt("limit", Window.NO_LIMIT)),
                countLimit(options.get("count")),
                idsOf(options.getOrDefault("include", JsonValue.EMPTY_JSON_ARRAY)),
                null));
    }

    public void close(TestQuery query) {
        queries.remove(query.sid);
        session.close(query.sid);
    }

    public void follow(String model, Object... ids) {
        Batch batch = new Batch();
        List.of(ids).forEach(id -> batch.follow(key(model, id.toString())));
        follows.addAll(batch.follows());
        session.submit(batch);
    }

    public void unfollow(String model, Object id) {
        follows.remove(key(model, id.toString()));
        session.unfollow(List.of(key(model, id.toString())));
    }

    /** The replica's records of a model, by id. */
    public Map<String, JsonObject> records(String model) {
        Map<String, JsonObject> records = new TreeMap<>();
        replica.forEach((key, held) -> {
            if (key.model().name().equals(model)) {
                records.put(key.text(), held.attributes);
            }
        });
        return records;
    }

    public JsonObject record(String model, Object id) {
        Held held = replica.get(key(model, id.toString()));
        return held == null ? null : held.attributes;
    }

    /** The raw operations received since the last call. */
    public List<String> takeOps() {
        List<String> taken = List.copyOf(received);
        received.clear();
        return taken;
    }

    public Cursor cursor() {
        return cursor;
    }

    public void forgeCursor(Cursor forged) {
        cursor = forged;
    }

    boolean isPaused() {
        return paused;
    }

    boolean takeSpoke() {
        boolean did = spoke;
        spoke = false;
        return did;
    }

    void deliver() {
        while (!paused && !line.queue.isEmpty()) {
            line.queue.remove().forEach(op -> receive(op.json()));
        }
        if (!paused) {
            List<Runnable> waiters = List.copyOf(line.waiters);
            line.waiters.clear();
            waiters.forEach(Runnable::run);
        }
    }

    private TestQuery open(Request request) {
        TestQuery query = new TestQuery(++sids, request);
        queries.put(query.sid, query);
        session.submit(new Batch().open(new Opening(query.sid, request, false)));
        return query;
    }

    private void hello() {
        stages.clear();
        collected.clear();
        Batch batch = new Batch();
        replica.forEach((key, held) -> batch.replica().put(key, Stamp.parse(held.stamp)));
        follows.forEach(batch::follow);
        for (TestQuery query : queries.values()) {
            Opening opening = new Opening(query.sid, query.request, query.ready);
            query.ids.forEach(id -> opening.members().add(query.request.model().parseKey(id)));
            batch.open(opening);
        }
        session.hello(cursor, "test-client", batch);
        spoke = true;
    }

    private void receive(String text) {
        received.add(text);
        JsonArray op = JSON.createReader(new StringReader(text)).readArray();
        switch (op.getString(0)) {
            case "resync" -> hello();
            case "stage" -> {
                stages.computeIfAbsent(op.getInt(1), number -> new ArrayList<>())
                        .addAll(collected);
                collected.clear();
            }
            case "commit" -> {
                collected.forEach(this::apply);
                collected.clear();
                cursor = Cursor.parse(op.getString(1));
                for (TestQuery query : queries.values()) {
                    assertThat(query.ids)
                            .as("members have records")
                            .allMatch(id -> query.error != null
                                    || replica.containsKey(query.request.model().parseKey(id)));
                }
                onCommit.run();
            }
            default -> collected.add(op);
        }
    }

    private void apply(JsonArray op) {
        switch (op.getString(0)) {
            case "unstage" -> stages.remove(op.getInt(1)).forEach(this::apply);
            case "put", "patch" -> {
                JsonObject attributes = op.getJsonObject(3);
                Key key = key(op.getString(1), idOf(attributes.get("id")));
                Map<String, JsonValue> merged = new LinkedHashMap<>();
                if (op.getString(0).equals("patch")) {
                    assertThat(replica).as("a patch has a base").containsKey(key);
                    merged.putAll(replica.get(key).attributes);
                }
                merged.putAll(attributes);
                replica.put(
                        key,
                        new Held(
                                op.getString(2),
                                JSON.createObjectBuilder(merged).build()));
            }
            case "destroy", "hide", "release" -> {
                Key key = key(op.getString(1), idOf(op.get(2)));
                replica.remove(key);
                if (op.getString(0).equals("destroy")) {
                    follows.remove(key);
                }
            }
            case "followed", "wrote", "committed" -> {}
            default -> applyToQuery(op, queries.get(op.getInt(1)));
        }
    }

    private void applyToQuery(JsonArray op, TestQuery query) {
        if (query == null) {
            return;
        }
        switch (op.getString(0)) {
            case "match" -> {
                query.matches.addAll(idsOf(op.get(2)));
                idsOf(op.get(2)).forEach(id -> follows.add(query.request.model().parseKey(id)));
            }
            case "splice" -> {
                Set<String> removed = new HashSet<>(idsOf(op.get(2)));
                assertThat(new HashSet<>(query.ids).containsAll(removed))
                        .as("removes members only")
                        .isTrue();
                query.ids.removeAll(removed);
                op.getJsonArray(3)
                        .getValuesAs(JsonArray.class)
                        .forEach(run -> query.ids.addAll(run.getInt(0), idsOf(run.get(1))));
                assertThat(new HashSet<>(query.ids)).as("no member twice").hasSameSizeAs(query.ids);
            }
            case "count" -> {
                query.count = op.getInt(2);
                query.countIsExact = op.getBoolean(3, true);
            }
            case "ready" -> query.ready = true;
            case "error" -> {
                query.error = op.getString(2) + ": " + op.getString(3);
                query.ids.clear();
                queries.remove(query.sid);
            }
            default -> throw new AssertionError("Unknown operation " + op);
        }
    }

    private static int countLimit(JsonValue count) {
        if (count instanceof JsonNumber number) {
            return number.intValue();
        }
        return JsonValue.FALSE.equals(count) ? Request.NO_COUNT : Request.EXACT_COUNT;
    }

    private Key key(String model, String id) {
        return models.live(model).parseKey(id);
    }

    private static List<String> idsOf(JsonValue list) {
        return list.asJsonArray().stream().map(TestClient::idOf).toList();
    }

    private static String idOf(JsonValue id) {
        return id instanceof JsonString text ? text.getString() : id.toString();
    }

    private final class Line implements Receiver {
        final Queue<List<Op>> queue = new ArrayDeque<>();
        final List<Runnable> waiters = new ArrayList<>();
        boolean ended;

        @Override
        public void send(List<Op> ops) {
            queue.add(ops);
        }

        @Override
        public boolean isWritable() {
            return !ended && (!paused || queue.isEmpty());
        }

        @Override
        public void whenWritable(Runnable task) {
            if (ended) {
                task.run();
            } else {
                waiters.add(task);
            }
        }
    }
}
