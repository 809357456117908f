package io.liverecord.internal.rights;

import io.liverecord.internal.model.Key;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/**
 * A map from the keys of one model that takes at most 32 bytes an entry, where a {@code HashMap} and its keys take
 * 70 to 250. It keeps 64 bits for a key: the id itself if that is a number, and else a digest of it.
 */
final class KeyTable<V> {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final Object REMOVED = new Object();

    private long[] ids = new long[16];
    private @Nullable Object[] values = new Object[16];
    private int size;
    /** Includes the slots of removed entries, which a search must still pass. */
    private int usedSlots;

    int size() {
        return size;
    }

    @SuppressWarnings("unchecked") // Only put stores anything but the marker.
    @Nullable
    V get(Key key) {
        Object value = values[slotOf(idOf(key))];
        return value == REMOVED ? null : (V) value;
    }

    void put(Key key, V value) {
        put(idOf(key), value);
        if (usedSlots > ids.length / 4 * 3) {
            rebuild(size > ids.length / 2 ? 2 * ids.length : ids.length);
        }
    }

    void remove(Key key) {
        int slot = slotOf(idOf(key));
        if (isEntry(values[slot])) {
            values[slot] = REMOVED;
            size--;
        }
    }

    private void put(long id, Object value) {
        int slot = slotOf(id);
        usedSlots += values[slot] == null ? 1 : 0;
        size += isEntry(values[slot]) ? 0 : 1;
        ids[slot] = id;
        values[slot] = value;
    }

    private void rebuild(int length) {
        long[] oldIds = ids;
        @Nullable Object[] oldValues = values;
        ids = new long[length];
        values = new Object[length];
        size = 0;
        usedSlots = 0;
        for (int i = 0; i < oldIds.length; i++) {
            Object value = oldValues[i];
            if (value != null && value != REMOVED) {
                put(oldIds[i], value);
            }
        }
    }

    private int slotOf(long id) {
        int mask = ids.length - 1;
        int slot = (int) ((id * GOLDEN_RATIO) >>> Integer.SIZE) & mask;
        while (values[slot] != null && ids[slot] != id) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private static boolean isEntry(@Nullable Object value) {
        return value != null && value != REMOVED;
    }

    private static long idOf(Key key) {
        if (key.isNumber()) {
            return key.number();
        }
        try {
            byte[] digest =
                    MessageDigest.getInstance("SHA-256").digest(key.text().getBytes(StandardCharsets.UTF_8));
            return ByteBuffer.wrap(digest).getLong();
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
