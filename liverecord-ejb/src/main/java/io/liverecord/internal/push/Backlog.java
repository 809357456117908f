package io.liverecord.internal.push;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The messages that wait for one adapter. When it is full, new ones are lost, so that nobody waits. Thread-safe. */
final class Backlog {
    /** @param route null for a broadcast, which goes to every route of its stream */
    record Item(String stream, @Nullable Route route, String json) {
        int size() {
            return OVERHEAD + stream.length() + json.length();
        }
    }

    private static final int OVERHEAD = 64;

    private final Deque<Item> items = new ArrayDeque<>();
    private final List<Item> parked = new ArrayList<>();
    private final int limit;
    private long size;
    private int lost;

    Backlog(int limit) {
        this.limit = limit;
    }

    synchronized void add(Item item) {
        if (size > limit) {
            lost++;
            return;
        }
        items.add(item);
        size += item.size();
        notifyAll();
    }

    synchronized @Nullable Item poll() {
        Item item = items.poll();
        size -= item == null ? 0 : item.size();
        return item;
    }

    /** Keeps a broadcast whose stream the adapter may have come to want since it was last asked. */
    synchronized void park(Item item) {
        parked.add(item);
        size += item.size();
    }

    /** Puts the parked broadcasts of the wanted streams first in line, and forgets the others. */
    synchronized void unpark(Set<String> wanted) {
        for (int i = parked.size() - 1; i >= 0; i--) {
            Item item = parked.get(i);
            if (wanted.contains(item.stream())) {
                items.addFirst(item);
            } else {
                size -= item.size();
            }
        }
        parked.clear();
    }

    synchronized void clear() {
        items.clear();
        parked.clear();
        size = 0;
    }

    /** How many messages found it full since this was last asked. */
    synchronized int takeLost() {
        int count = lost;
        lost = 0;
        return count;
    }

    @SuppressWarnings("WaitNotInLoop") // The caller's loop looks again, so waking early is harmless.
    synchronized void await(long millis) throws InterruptedException {
        if (items.isEmpty()) {
            wait(millis);
        }
    }
}
