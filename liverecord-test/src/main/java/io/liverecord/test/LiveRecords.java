package io.liverecord.test;

import jakarta.json.JsonObject;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Predicate;

/**
 * The records of one subscription of a {@link LiveClient}, with their attributes as they travel. The client applies
 * what the server sent only while a test waits, one transaction at a time.
 */
public final class LiveRecords {
    private final LiveClient client;
    private final Replica.View view;

    LiveRecords(LiveClient client, Replica.View view) {
        this.client = client;
        this.view = view;
    }

    /** The records as the client's last wait left them. */
    public List<JsonObject> records() {
        return view.records();
    }

    /**
     * How many matches the viewer may see, as the client's last wait left it. It is a lower bound unless {@link
     * #countIsExact}: with the option {@code count} set to false, it is only what the window shows.
     */
    public long count() {
        return view.count();
    }

    /** False if the query asked for no count, or has more matches than it asked to count or than the server counts. */
    public boolean countIsExact() {
        return view.countIsExact();
    }

    /**
     * Waits until the count meets the condition, and returns it.
     *
     * @throws AssertionError if the time runs out, the server refuses or the connection ends
     */
    public long awaitCount(LongPredicate condition) {
        await(records -> condition.test(count()));
        return count();
    }

    /**
     * Waits until the list meets the condition, and returns it.
     *
     * @throws AssertionError if the time runs out, the server refuses or the connection ends
     */
    public List<JsonObject> await(Predicate<? super List<JsonObject>> condition) {
        client.until(() -> view.isLoaded() && condition.test(records()), view::toString);
        return records();
    }

    /**
     * Waits until one of the records meets the condition, and returns the first that does.
     *
     * @throws AssertionError if the time runs out, the server refuses or the connection ends
     */
    public JsonObject awaitRecord(Predicate<? super JsonObject> condition) {
        return await(records -> records.stream().anyMatch(condition)).stream()
                .filter(condition)
                .findFirst()
                .orElseThrow();
    }
}
