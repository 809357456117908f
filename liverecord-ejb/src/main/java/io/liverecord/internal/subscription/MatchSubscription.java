package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Request;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A {@code subscribe} or an {@code autoload}. It has no members: the session follows what it delivers. */
final class MatchSubscription extends ClientSubscription {
    private final Registry registry;
    private final MatchGroup group;
    private List<Key> matches = new ArrayList<>();

    MatchSubscription(Registry registry, Session session, Opening opening, Filter filter) {
        super(session, opening.sid(), opening.request());
        this.registry = registry;
        this.group = registry.add(this, filter);
    }

    MatchGroup group() {
        return group;
    }

    /**
     * Delivers what its load found, and what it missed while loading.
     *
     * @param wasSent which of the found records the client did not have as they are
     */
    void start(LoadResult result, boolean resumed, Predicate<Key> wasSent, ChangedRows missed, SnapshotView view) {
        Set<Key> delivered = new HashSet<>();
        for (Key key : result.keys()) {
            if (!session.replica().has(key)) {
                if (missed.changes().contains(key)) {
                    continue;
                }
                registry.fillLater(session, key);
            }
            if (session.replica().follow(key) || !resumed || wasSent.test(key)) {
                match(key);
                if (missed.changes().contains(key)) {
                    delivered.add(key);
                }
            }
        }
        List<Row> rows = missed.of(request().model());
        view.prepare(group.filter, rows);
        for (Row row : rows) {
            if (view.mayMatch(group.filter, row) && !delivered.contains(row.key())) {
                group.relink(row, true, view);
                offer(row, missed.causeOf(row), !resumed && request().reload(), view);
            }
        }
    }

    /** For a row that may match. */
    void offer(Row row, ChangeCause cause, SnapshotView view) {
        offer(row, cause, false, view);
    }

    void emitMatches() {
        List<Key> keys = matches;
        matches = new ArrayList<>();
        for (int from = 0; from < keys.size(); from += Op.MOST_IDS) {
            int end = Math.min(keys.size(), from + Op.MOST_IDS);
            session.emit(new Op.Match(sid(), end - from == keys.size() ? keys : keys.subList(from, end)));
        }
    }

    @Override
    void close() {
        matches.clear();
        registry.leave(this, group);
    }

    private void offer(Row row, ChangeCause cause, boolean isPartOfLoad, SnapshotView view) {
        if (session.isSuspended()
                || !(isPartOfLoad || listensTo(cause))
                || !view.stillMatches(group.filter, row, session.audience())) {
            return;
        }
        Replica replica = session.replica();
        Holding holding = replica.holdingOf(row.key());
        replica.show(holding, row, view);
        // A match for a record that looks the same would betray a change to a hidden attribute.
        boolean isOwed = !holding.followed && (request().reload() || cause.isCreation());
        if (isPartOfLoad || isOwed || replica.hasJustChanged(holding)) {
            holding.followed = true;
            match(row.key());
        }
    }

    private boolean listensTo(ChangeCause cause) {
        return request().kind() == Request.Kind.SUBSCRIBE
                ? cause.isCreation()
                : cause != ChangeCause.RELATED || group.hasPaths();
    }

    private void match(Key key) {
        if (matches.isEmpty()) {
            session.noteMatches(this);
        }
        matches.add(key);
    }
}
