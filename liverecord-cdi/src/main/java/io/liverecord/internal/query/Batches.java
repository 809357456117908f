package io.liverecord.internal.query;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Cuts keys into lists of a few fixed lengths, so that statement caches see few distinct statements. */
public final class Batches {
    /** H2 compares each row that it finds with the whole list, so longer lists cost more than they save. */
    public static final int SIZE = 1024;

    /** Composite keys make a chain of ORs, which the providers walk by recursion. */
    private static final int COMPOSITE_SIZE = 128;

    private Batches() {}

    /** Each list is filled up to a power of two by repeating its last key. */
    public static List<List<Key>> of(Model model, Collection<Key> keys) {
        int size = model.idColumns().size() == 1 ? SIZE : COMPOSITE_SIZE;
        List<Key> all = List.copyOf(keys);
        List<List<Key>> batches = new ArrayList<>();
        for (int from = 0; from < all.size(); from += size) {
            batches.add(padded(all.subList(from, Math.min(all.size(), from + size))));
        }
        return batches;
    }

    /** @param keys at least one */
    static List<Key> padded(Collection<Key> keys) {
        List<Key> batch = new ArrayList<>(keys);
        while (Integer.bitCount(batch.size()) != 1) {
            batch.add(batch.get(batch.size() - 1));
        }
        return batch;
    }
}
