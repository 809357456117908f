package io.liverecord.it.feeds;

import io.liverecord.it.harness.Caller;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** What {@code TodoResource} takes. */
final class Steps {
    static final Map<String, ?> ROLL_BACK = Map.of("do", "roll back");

    private static final AtomicInteger IDS = new AtomicInteger();

    private Steps() {}

    static int newId() {
        return IDS.incrementAndGet();
    }

    /** One transaction. */
    static void commit(Caller caller, Map<?, ?>... steps) {
        caller.post("api/feeds", List.of(List.of(steps))).ok();
    }

    static Map<String, ?> list(int id, String name) {
        return Map.of("do", "list", "id", id, "name", name);
    }

    static Map<String, ?> add(int id, int list, String title) {
        return Map.of("do", "add", "id", id, "list", list, "title", title);
    }

    static Map<String, ?> edit(int id, String attribute, Object value) {
        return Map.of("do", "edit", "id", id, attribute, value);
    }

    static Map<String, ?> remove(int id) {
        return Map.of("do", "remove", "id", id);
    }

    static Map<String, ?> say(int list, String text) {
        return Map.of("do", "say", "id", list, "text", text);
    }
}
