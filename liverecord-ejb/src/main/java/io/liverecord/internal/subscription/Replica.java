package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.reading.View;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Stamp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The records that one client has. The client keeps the same list, from the operations that are emitted here. */
public final class Replica {
    private final Session session;
    private final Holders holders;
    private final int large;
    private KeyMap<Holding> holdings = new KeyMap<>();

    /** False for a large replica, which is asked about each change: listing its holdings would hold up a round. */
    private boolean isListed = true;

    private boolean mayAllBeLoose;
    /** Those that may have lost their last use. They are released at the commit, if nothing has taken them up. */
    private List<Holding> loose = new ArrayList<>();

    private int commits;

    // A changed row reaches its holders and then its feeds. This spares them a look-up, and its cache misses.
    private @Nullable Key visitedKey;
    private @Nullable Holding visited;

    Replica(Session session, Holders holders, int large) {
        this.large = large;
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

    /** Notes that the client has these. They must not be used again. */
    public void assume(Staged staged) {
        if (staged.size() < Math.max(large, holdings.size())) {
            staged.holdings.forEach((key, sent) -> assume(key, sent.stamp));
            return;
        }
        unlist();
        isListed = false;
        holders.ask(this);
        holdings.forEach((key, older) -> {
            Holding sent = staged.holdings.put(key, older);
            if (sent != null) {
                older.stamp = sent.stamp;
            }
        });
        holdings = staged.holdings;
        mayAllBeLoose = true;
        staged.rootModels().forEach(session::noteInterest);
        session.touch();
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
            holding = isListed ? holders.add(session, key) : new Holding(session, key);
            holdings.put(holding.key, holding);
            session.noteInterest(key.model());
        }
        return holding;
    }

    boolean mayHold(Model model) {
        return session.rootModels().contains(model.root());
    }

    void visit(Row row, SnapshotView snapshotView) {
        Holding holding = holdings.get(row.key());
        if (holding != null) {
            visit(holding, row, snapshotView);
        }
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
            withdraw(holding, row.exists() ? Op.Fate.HIDE : Op.Fate.DESTROY);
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
        if (mayAllBeLoose) {
            mayAllBeLoose = false;
            holdings.forEach((key, holding) -> loosen(holding));
        }
        if (loose.isEmpty()) {
            return;
        }
        visitedKey = null;
        List<Holding> candidates = loose;
        loose = new ArrayList<>();
        for (Holding holding : candidates) {
            if (holding.uses == 0 && !holding.followed && holdings.remove(holding.key, holding)) {
                if (isListed) {
                    holders.remove(holding);
                }
                if (holding.stamp != Stamp.NONE) {
                    session.emit(new Op.Gone(Op.Fate.RELEASE, holding.key));
                }
            }
        }
        if (!isListed && holdings.size() <= large / 2) {
            holders.stopAsking(this);
            holdings.forEach((key, holding) -> holders.add(holding));
            isListed = true;
        }
    }

    void clear() {
        unlist();
        isListed = true;
        holdings = new KeyMap<>();
        visitedKey = null;
        visited = null;
        loose.clear();
    }

    private void unlist() {
        if (isListed) {
            holdings.forEach((key, holding) -> holders.remove(holding));
        } else {
            holders.stopAsking(this);
        }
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
