package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.reading.View;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Stamp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The records that one client has. The client keeps the same list, from the operations that are emitted here. */
public final class Replica {
    private final Session session;
    private final Holders holders;
    private final Map<Key, Holding> holdings = new HashMap<>(4);
    /** Those that may have lost their last use. They are released at the commit, if nothing has taken them up. */
    private List<Holding> loose = new ArrayList<>();

    private int commits;

    // A changed row reaches its holders and then its subscriptions. This spares them a look-up, and its cache misses.
    private @Nullable Key visitedKey;
    private @Nullable Holding visited;

    Replica(Session session, Holders holders) {
        this.session = session;
        this.holders = holders;
    }

    public int size() {
        return holdings.size();
    }

    /** Includes followed records that are hidden, as {@link Stamp#NONE}. */
    public Map<Key, Long> stamps() {
        Map<Key, Long> stamps = new HashMap<>();
        holdings.forEach((key, holding) -> stamps.put(key, holding.stamp));
        return stamps;
    }

    public boolean has(Key key) {
        Holding holding = holdings.get(key);
        return holding != null && holding.stamp != Stamp.NONE;
    }

    /** Notes that the client has this version, by its own word or from a stage. */
    public void assume(Key key, long stamp) {
        Holding holding = holdingOf(key);
        holding.stamp = stamp;
        loosen(holding);
    }

    /** @return whether it was not followed yet */
    public boolean follow(Key key) {
        Holding holding = holdingOf(key);
        boolean isNew = !holding.followed;
        holding.followed = true;
        return isNew;
    }

    public void unfollow(Key key) {
        Holding holding = holdings.get(key);
        if (holding != null) {
            holding.followed = false;
            loosen(holding);
        }
    }

    /** Brings the record up to date, if it is held. */
    public void update(Key key, SnapshotView snapshotView) {
        Holding holding = holdings.get(key);
        if (holding != null) {
            show(holding, snapshotView.rows().get(key), snapshotView);
        }
    }

    boolean follows(Key key) {
        Holding holding = holdings.get(key);
        return holding != null && holding.followed;
    }

    public boolean isHolding(Key key) {
        return holdings.get(key) != null;
    }

    /** Takes a record from the client, if it is held. */
    public void withdraw(Key key, Op.Fate fate) {
        Holding holding = holdings.get(key);
        if (holding != null) {
            withdraw(holding, fate);
        }
    }

    /** @return whether the client still needs to be shown the record */
    boolean use(Key key) {
        Holding holding = holdingOf(key);
        holding.uses++;
        return holding.stamp == Stamp.NONE;
    }

    void stopUsing(Key key) {
        Holding holding = holdings.get(key);
        if (holding != null) {
            holding.uses--;
            loosen(holding);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Only a shortcut.
    Holding holdingOf(Key key) {
        Holding holding = key == visitedKey ? visited : holdings.get(key);
        if (holding == null) {
            holding = holders.add(session, key);
            holdings.put(holding.key, holding);
            session.noteInterest(key.model());
        }
        return holding;
    }

    Set<Key> keys() {
        return holdings.keySet();
    }

    void visit(Holding holding, Row row, SnapshotView snapshotView) {
        if (session.isSuspended()) {
            return;
        }
        visitedKey = row.key();
        visited = holding;
        show(holding, row, snapshotView);
    }

    /** A change to hidden attributes alone leaves the stamp as it is, and so emits nothing. */
    void show(Holding holding, Row row, SnapshotView snapshotView) {
        @Nullable View view = snapshotView.view(row, session.audience());
        if (view == null) {
            withdraw(holding, row.isGone() ? Op.Fate.DESTROY : Op.Fate.HIDE);
        } else if (view.stamp() != holding.stamp) {
            session.emit(view.from(holding.stamp));
            holding.stamp = view.stamp();
            holding.changedIn = commits;
        }
    }

    boolean hasJustChanged(Holding holding) {
        return holding.changedIn == commits;
    }

    void commit() {
        commits++;
        if (loose.isEmpty()) {
            return;
        }
        visitedKey = null;
        List<Holding> candidates = loose;
        loose = new ArrayList<>();
        for (Holding holding : candidates) {
            if (holding.uses == 0 && !holding.followed && holdings.remove(holding.key, holding)) {
                holders.remove(holding);
                if (holding.stamp != Stamp.NONE) {
                    session.emit(new Op.Gone(Op.Fate.RELEASE, holding.key));
                }
            }
        }
    }

    void clear() {
        holdings.values().forEach(holders::remove);
        holdings.clear();
        visitedKey = null;
        visited = null;
        loose.clear();
    }

    /** A record that the client was already told is hidden dies unannounced. */
    private void withdraw(Holding holding, Op.Fate fate) {
        if (holding.stamp != Stamp.NONE) {
            session.emit(new Op.Gone(fate, holding.key));
            holding.stamp = Stamp.NONE;
        }
        if (fate == Op.Fate.DESTROY) {
            holding.followed = false;
            loosen(holding);
        }
    }

    private void loosen(Holding holding) {
        if (holding.uses == 0 && !holding.followed) {
            loose.add(holding);
            session.touch();
        }
    }
}
