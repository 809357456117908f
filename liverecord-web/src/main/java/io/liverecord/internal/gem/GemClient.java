package io.liverecord.internal.gem;

import io.liverecord.internal.feedchannel.RecordAllowance;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What one connection's subscriptions know together of the client's store. Thread-safe. */
final class GemClient {
    record Version(long stamp, AttributeSet visible) {}

    final RecordAllowance allowance;

    private final Map<Key, Integer> watchers = new ConcurrentHashMap<>();
    private final Map<Key, Version> delivered = new ConcurrentHashMap<>();

    GemClient(RecordAllowance allowance) {
        this.allowance = allowance;
    }

    /** The client subscribes to the changes of every record that it holds, also when it reconnects. */
    boolean holds(Key key) {
        return watchers.containsKey(key);
    }

    void watch(Key key) {
        watchers.merge(key, 1, Integer::sum);
    }

    void unwatch(Key key) {
        watchers.computeIfPresent(key, (same, count) -> count == 1 ? null : count - 1);
    }

    /** The version that a publication or an autoload last sent. */
    @Nullable
    Version delivered(Key key) {
        return delivered.get(key);
    }

    void deliver(Key key, Version version) {
        delivered.put(key, version);
    }

    void forget(Key key) {
        delivered.remove(key);
    }
}
