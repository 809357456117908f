package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A hash map that splits into several once it is large. One table of 100,000 entries takes a round's time to grow, and
 * is a humongous object, for which G1 stops the JVM and marks the whole heap.
 */
final class KeyMap<V> {
    static final int MOST_IN_ONE = 10_000;

    private static final int PART_BITS = 5;

    /** Neighbouring ids share a part, so that a pass in their order stays in the CPU's cache. */
    private static final int NEIGHBOUR_BITS = 8;

    private static final int GOLDEN_RATIO = 0x9E3779B9;

    private List<Map<Key, V>> parts = List.of(new HashMap<>(4));
    private int size;

    int size() {
        return size;
    }

    @Nullable
    V get(Key key) {
        return partOf(key).get(key);
    }

    /** @return the value that it replaced */
    @Nullable
    V put(Key key, V value) {
        V replaced = partOf(key).put(key, value);
        if (replaced == null && ++size > MOST_IN_ONE && parts.size() == 1) {
            split();
        }
        return replaced;
    }

    /** @return whether the key had this value */
    boolean remove(Key key, V value) {
        boolean removed = partOf(key).remove(key, value);
        size -= removed ? 1 : 0;
        return removed;
    }

    void forEach(BiConsumer<Key, V> action) {
        parts.forEach(part -> part.forEach(action));
    }

    private Map<Key, V> partOf(Key key) {
        return parts.get(
                parts.size() == 1
                        ? 0
                        : ((key.hashCode() >>> NEIGHBOUR_BITS) * GOLDEN_RATIO) >>> (Integer.SIZE - PART_BITS));
    }

    private void split() {
        Map<Key, V> whole = parts.get(0);
        parts = Stream.<Map<Key, V>>generate(HashMap::new).limit(1 << PART_BITS).toList();
        whole.forEach((key, value) -> partOf(key).put(key, value));
    }
}
