package io.liverecord.internal.channel;

import io.liverecord.internal.viewer.Caller;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Who listens to which stream on this node. Names are those of {@code StreamNames}. Thread-safe. */
public final class Streams {
    /** Takes a stream's messages. It neither blocks nor runs the application's code on the caller's thread. */
    interface Listener {
        Caller viewer();

        void deliver(String json);
    }

    private final Map<String, Set<Listener>> listeners = new ConcurrentHashMap<>();

    /** Gives each listener what the function has for its viewer, and nothing where that is null. */
    public void publish(String stream, Function<Caller, @Nullable String> json) {
        for (Listener listener : listeners.getOrDefault(stream, Set.of())) {
            String message = json.apply(listener.viewer());
            if (message != null) {
                listener.deliver(message);
            }
        }
    }

    /** A live view of the streams that have a listener. */
    public Set<String> names() {
        return Collections.unmodifiableSet(listeners.keySet());
    }

    void add(String stream, Listener listener) {
        listeners.compute(stream, (name, present) -> {
            Set<Listener> set = present == null ? ConcurrentHashMap.newKeySet(1) : present;
            set.add(listener);
            return set;
        });
    }

    void remove(String stream, Listener listener) {
        listeners.computeIfPresent(stream, (name, set) -> set.remove(listener) && set.isEmpty() ? null : set);
    }
}
