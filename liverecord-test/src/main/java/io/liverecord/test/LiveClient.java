package io.liverecord.test;

import io.liverecord.Where;
import jakarta.json.JsonValue;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Subscribes to a running application as a browser would, for a test that runs as a client. For one thread.
 *
 * <pre>{@code
 * try (LiveClient client = LiveClient.connect(base)) {
 *     LiveRecords books = client.query("Book", Where.of("stock_gt", 0));
 *     addBook("Dune");
 *     books.awaitRecord(book -> book.getString("title").equals("Dune"));
 * }
 * }</pre>
 *
 * <p>It does not reconnect. A wait that runs out, a refusal and a lost connection are each an {@link AssertionError}.
 */
public final class LiveClient implements AutoCloseable {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

    private final SyncSocket socket;
    private final Duration timeout;
    private final Replica replica = new Replica();
    private final String name = UUID.randomUUID().toString();

    /** Every request so far, to repeat when the server asks for a new start. */
    private final List<List<Object>> requests = new ArrayList<>();

    private LiveClient(SyncSocket socket, Duration timeout) {
        this.socket = socket;
        this.timeout = timeout;
    }

    /**
     * Connects as an anonymous viewer. Each wait lasts 30 seconds at most.
     *
     * @param application the address of the context root
     */
    public static LiveClient connect(URI application) {
        return connect(application, Map.of());
    }

    /** Connects as the viewer whom these headers sign in, such as {@code Authorization} or {@code Cookie}. */
    public static LiveClient connect(URI application, Map<String, String> headers) {
        return connect(application, headers, DEFAULT_TIMEOUT);
    }

    /** Connects with these headers, and with another limit for each wait. */
    public static LiveClient connect(URI application, Map<String, String> headers, Duration timeout) {
        LiveClient client = new LiveClient(SyncSocket.open(application, headers, timeout), timeout);
        client.greet();
        return client;
    }

    /** Subscribes to the records that match, in the order of their ids, and returns once they are loaded. */
    public LiveRecords query(String model, Where where) {
        return query(model, where, Map.of());
    }

    /**
     * Subscribes to a query, and returns once it is loaded.
     *
     * @param options {@code sort}, {@code limit}, {@code offset}, {@code scope} and {@code count}, as in {@code
     *     Map.of("sort", "price desc", "scope", Map.of("mine", List.of()))}. {@code count} is false to count nothing,
     *     or a number to count up to that many; without it the count is exact.
     */
    public LiveRecords query(String model, Where where, Map<String, ?> options) {
        int sid = requests.size() + 1;
        Map<String, Object> request = new HashMap<>(options);
        request.putAll(Map.of("kind", "query", "model", model, "where", where.toMap()));
        long offset = options.get("offset") instanceof Number given ? given.longValue() : 0;
        return subscribe(List.of("open", sid, request), replica.query(sid, model, offset));
    }

    /**
     * Follows one record, and returns once it is loaded. The list is empty while the record is hidden or gone.
     *
     * @param id a number, or the id's text as records have it
     */
    public LiveRecords follow(String model, Object id) {
        return subscribe(List.of("follow", model, List.of(id.toString())), replica.follow(model, id.toString()));
    }

    /** Drops the connection. */
    @Override
    public void close() {
        socket.close();
    }

    /** Applies one transaction at a time, so that the condition sees each state. */
    void until(BooleanSupplier condition, Supplier<String> failure) {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (!condition.getAsBoolean()) {
            JsonValue operation;
            do {
                operation = socket.next(deadline);
                if (operation == null) {
                    throw new AssertionError("Waited " + timeout.toMillis() + " ms in vain. " + failure.get());
                }
            } while (!committed(operation));
        }
    }

    private boolean committed(JsonValue operation) {
        if (operation.asJsonArray().getString(0).equals("resync")) {
            replica.reset();
            greet();
            return false;
        }
        return replica.receive(operation.asJsonArray());
    }

    private LiveRecords subscribe(List<Object> request, Replica.View view) {
        requests.add(request);
        socket.send(List.of(request, List.of("end")));
        LiveRecords records = new LiveRecords(this, view);
        records.await(loaded -> true);
        return records;
    }

    private void greet() {
        List<Object> batch = new ArrayList<>(requests);
        batch.add(0, List.of("hello", JsonValue.NULL, name));
        batch.add(List.of("end"));
        socket.send(batch);
    }
}
