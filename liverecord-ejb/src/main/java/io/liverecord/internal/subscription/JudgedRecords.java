package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.sync.Request;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the verdicts that this node relies on among some {@link AffectedRecords}. For a window those are its own rows
 * and the hidden ones between them, however many records are affected.
 */
public final class JudgedRecords {
    private final AffectedRecords affected;
    private final Model root;
    private final Rows rows;
    private final ChangedRecords changes;
    private final int limit;
    private final Set<Key> keys = new HashSet<>();
    private final Set<QueryGroup> collectedGroups = new HashSet<>();
    private final List<Audience> uncovered = new ArrayList<>();

    /**
     * @param audiences at least those whose scopes can include any of the records
     * @param limit the most keys to collect
     */
    public JudgedRecords(
            Registry registry,
            Set<Audience> audiences,
            AffectedRecords affected,
            Rows rows,
            ChangedRecords changes,
            int limit) {
        this.affected = affected;
        this.root = affected.model().root();
        this.rows = rows;
        this.changes = changes;
        this.limit = limit;
        for (Audience audience : audiences) {
            if (affected.concern(audience.scopes(), rows, changes::contains)
                    && !registry.sessionsOf(audience).stream().allMatch(this::collect)) {
                uncovered.add(audience);
            }
        }
    }

    public Set<Key> keys() {
        return keys;
    }

    /** The audiences for which judging the keys again is not enough: they rely on too many records, or await new ones. */
    public List<Audience> uncovered() {
        return uncovered;
    }

    private boolean collect(Session session) {
        return !session.rootModels().contains(root)
                || (session.subscriptions().stream().allMatch(this::collect)
                        && add(session.replica().keys().stream()
                                .filter(key -> key.model().root() == root)));
    }

    private boolean collect(ClientSubscription subscription) {
        if (subscription instanceof MatchSubscription matching) {
            Filter filter = matching.group().filter;
            return matching.request().kind() == Request.Kind.SUBSCRIBE || !(selects(filter) || judgesOnPath(filter));
        }
        QuerySubscription query = (QuerySubscription) subscription;
        QueryGroup group = query.group;
        if (query.includes.rootModels().contains(root) || judgesOnPath(group.filter)) {
            return false;
        }
        if (query.visibleRows.scopeDecides || collectedGroups.contains(group) || !selects(group.filter)) {
            return true;
        }
        return add(group.candidates().stream()
                        .filter(candidate -> candidate.wasJudged)
                        .map(candidate -> candidate.key))
                && collectedGroups.add(group);
    }

    private boolean selects(Filter filter) {
        return filter.model().root() == root && affected.mayMatch(filter, rows, changes::contains);
    }

    /** A client's conditions pass only through the related rows that its viewer may see. */
    private boolean judgesOnPath(Filter filter) {
        return filter.clauses().stream()
                .filter(clause -> !clause.isTrusted())
                .flatMap(clause -> clause.joins().stream().skip(1))
                .anyMatch(join -> join.model().root() == root);
    }

    /** Adds all or none. */
    private boolean add(Stream<Key> more) {
        int room = limit - keys.size();
        List<Key> unknown =
                more.filter(key -> !keys.contains(key)).limit(room + 1L).toList();
        if (unknown.size() > room) {
            return false;
        }
        keys.addAll(unknown);
        return true;
    }
}
