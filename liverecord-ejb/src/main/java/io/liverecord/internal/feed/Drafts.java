package io.liverecord.internal.feed;

import io.liverecord.internal.feed.Origins.Origin;
import io.liverecord.internal.model.Key;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * One feed's unsent messages, one per origin. Only a record's latest state is known, so origins that wrote the same
 * record share a message: apart, the first would show a part of the second.
 */
final class Drafts {
    private final Map<String, Message> byOrigin = new HashMap<>(2);
    private final Map<Key, Message> byKey = new HashMap<>(2);

    boolean isEmpty() {
        return byOrigin.isEmpty();
    }

    /** Takes in one round's changes. */
    void add(List<Change> changes, Origins origins, long now) {
        Set<Origin> writers = new HashSet<>();
        List<Change> indirect = new ArrayList<>();
        for (Change change : changes) {
            List<Origin> own = origins.of(change.key());
            if (own.isEmpty()) {
                indirect.add(change);
            } else {
                writers.addAll(own);
                add(change, join(own, now));
            }
        }
        if (!indirect.isEmpty()) {
            // Any transaction of the round may have caused these. Alone, they may stem from an earlier round.
            writers.add(writers.isEmpty() ? Origin.UNKNOWN : origins.sole());
            Message shared = join(List.copyOf(writers), now);
            for (Change change : indirect) {
                shared = add(change, shared);
            }
        }
    }

    /** Removes the messages that are due, and returns them in the order of the log. */
    List<Message> take(Predicate<Message> isDue) {
        List<Message> due = byOrigin.values().stream()
                .distinct()
                .filter(isDue)
                .sorted(Comparator.comparingLong(Message::order))
                .toList();
        for (Message message : due) {
            message.origins.forEach(byOrigin::remove);
            message.changes.keySet().forEach(byKey::remove);
        }
        return due;
    }

    /** Returns the message that has the change now. */
    private Message add(Change change, Message wanted) {
        Message message = merge(wanted, byKey.getOrDefault(change.key(), wanted));
        message.add(change);
        byKey.put(change.key(), message);
        return message;
    }

    private Message join(List<Origin> origins, long now) {
        Message joined = messageOf(origins.get(0), now);
        for (Origin origin : origins) {
            joined = merge(joined, messageOf(origin, now));
        }
        return joined;
    }

    private Message messageOf(Origin origin, long now) {
        return byOrigin.computeIfAbsent(origin.name(), name -> new Message(origin, now));
    }

    private Message merge(Message one, Message other) {
        if (one.equals(other)) {
            return one;
        }
        if (one.changes.size() + one.origins.size() < other.changes.size() + other.origins.size()) {
            return merge(other, one);
        }
        one.absorb(other);
        other.origins.forEach(name -> byOrigin.put(name, one));
        other.changes.keySet().forEach(key -> byKey.put(key, one));
        return one;
    }
}
