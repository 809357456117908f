package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.sync.Stamp;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The records that a load has sent ahead, in the form in which a {@link Replica} keeps them. A loader fills it, so that
 * the dispatcher can take it over in one piece.
 */
public final class Staged {
    final KeyMap<Holding> holdings = new KeyMap<>();

    private final Session session;
    private final Set<Model> families = new HashSet<>(2);

    public Staged(Session session) {
        this.session = session;
    }

    public int size() {
        return holdings.size();
    }

    /** The roots of the records' families. */
    public Set<Model> rootModels() {
        return families;
    }

    /** {@link Stamp#NONE} if the record was not sent. */
    public long stampOf(Key key) {
        Holding holding = holdings.get(key);
        return holding == null ? Stamp.NONE : holding.stamp;
    }

    public void put(Key key, long stamp) {
        Holding holding = new Holding(session, key);
        holding.stamp = stamp;
        holdings.put(key, holding);
        families.add(key.model().root());
    }

    public void forEachKey(Consumer<Key> action) {
        holdings.forEach((key, holding) -> action.accept(key));
    }
}
