package io.liverecord.it.transport;

import io.liverecord.it.harness.TestJson;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.net.URI;
import java.util.List;
import java.util.Map;

/** One consumer of the unmodified {@code @rails/actioncable} package, in Node. An id is an identifier's JSON. */
public final class StockClient implements AutoCloseable {
    private final NodeScript node;

    public StockClient(URI contextRoot, Map<String, String> headers) {
        node = new NodeScript("stock-client.mjs", contextRoot, TestJson.text(headers));
    }

    public void subscribe(String id) {
        node.write(Map.of("command", "subscribe", "id", id));
    }

    public void perform(String id, String action, Map<String, ?> data) {
        node.write(Map.of("command", "perform", "id", id, "action", action, "data", data));
    }

    public void unsubscribe(String id) {
        node.write(Map.of("command", "unsubscribe", "id", id));
    }

    /** What the callback {@code connected}, {@code disconnected}, {@code rejected} or {@code received} got so far. */
    public List<JsonValue> calls(String id, String callback) {
        return node.lines().stream()
                .filter(line -> line.getString("event").equals(callback) && id.equals(line.getString("id", "")))
                .map(line -> line.getOrDefault("value", JsonValue.NULL))
                .toList();
    }

    /** Waits for the callback's nth call, counted from 1, and returns its argument. */
    public JsonValue await(String id, String callback, int nth) {
        node.awaitUntil(lines -> calls(id, callback).size() >= nth);
        return calls(id, callback).get(nth - 1);
    }

    /** Counting calls would not do: a slow confirmation makes the client subscribe twice, and be confirmed twice. */
    public void awaitReconnected(String id) {
        node.awaitUntil(lines -> calls(id, "connected").stream()
                .anyMatch(call -> call.asJsonObject().getBoolean("reconnected")));
    }

    /** The frames of this type so far, over all its sockets. */
    public List<JsonObject> frames(String type) {
        return node.lines().stream()
                .filter(line -> line.getString("event").equals("frame"))
                .map(line -> line.getJsonObject("value"))
                .filter(frame -> frame.getString("type", "").equals(type))
                .toList();
    }

    @Override
    public void close() {
        node.close();
    }
}
