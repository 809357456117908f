package io.liverecord.internal.cable;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** When each of many things next needs the clock, so that a tick costs only those that are due. */
final class Timetable<T> {
    static final class Entry<T> {
        private volatile @Nullable T subject;

        private Entry(T subject) {
            this.subject = subject;
        }

        /** Lets go of the subject at once. Any thread may call it. */
        void cancel() {
            subject = null;
        }
    }

    private final Queue<Entry<T>> due = new ConcurrentLinkedQueue<>();
    private final NavigableMap<Long, List<Entry<T>>> later = new TreeMap<>();

    /** The subject is due at the next tick. Any thread may call it. */
    Entry<T> add(T subject) {
        Entry<T> entry = new Entry<>(subject);
        due.add(entry);
        return entry;
    }

    /**
     * For one thread. If a visit throws, it is repeated at the next tick, and the others that were due follow then.
     *
     * @param visit returns when its subject is next due
     */
    void tick(long now, ToLongFunction<T> visit) {
        while (!later.isEmpty() && later.firstKey() <= now) {
            due.addAll(later.pollFirstEntry().getValue());
        }
        for (Entry<T> entry = due.poll(); entry != null; entry = due.poll()) {
            T subject = entry.subject;
            if (subject != null) {
                long next = now;
                try {
                    next = visit.applyAsLong(subject);
                } finally {
                    later.computeIfAbsent(next, time -> new ArrayList<>()).add(entry);
                }
            }
        }
    }
}
