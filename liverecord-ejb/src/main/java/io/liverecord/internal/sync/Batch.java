package io.liverecord.internal.sync;

import io.liverecord.internal.model.Key;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Requests that take effect in one commit. Once submitted, it belongs to the dispatcher's thread. */
public final class Batch {
    private final Map<Integer, Opening> openings = new LinkedHashMap<>();
    private final Set<Key> follows = new LinkedHashSet<>();
    private final Map<Key, Long> replica = new HashMap<>();
    private final List<Op> answers = new ArrayList<>();

    public Batch open(Opening opening) {
        openings.put(opening.sid(), opening);
        return this;
    }

    public Batch follow(Key key) {
        follows.add(key);
        return this;
    }

    /** By sid. */
    public Map<Integer, Opening> openings() {
        return openings;
    }

    public Set<Key> follows() {
        return follows;
    }

    /** The stamps of the records that the client has. Only a session's first batch has any. */
    public Map<Key, Long> replica() {
        return replica;
    }

    /** Answers to the requests that could not even be read. They wait for the batch's commit. */
    public List<Op> answers() {
        return answers;
    }

    public void unfollow(Collection<Key> keys) {
        keys.forEach(follows::remove);
    }

    public void addAll(Batch later) {
        openings.putAll(later.openings);
        follows.addAll(later.follows);
        answers.addAll(later.answers);
    }

    /** How many records and answers it holds. */
    public int weight() {
        return Math.max(follows.size(), replica.size()) + answers.size();
    }

    public boolean isEmpty() {
        return openings.isEmpty() && weight() == 0;
    }
}
