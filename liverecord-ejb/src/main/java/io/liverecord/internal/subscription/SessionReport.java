package io.liverecord.internal.subscription;

import io.liverecord.Viewer;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a session's state that any thread may read, with where one record stands in it.
 *
 * @param has whether the client has that record
 */
public record SessionReport(
        Viewer viewer, boolean suspended, int records, List<Served> subscriptions, boolean has, boolean follows) {

    /** @param count what a query last told its client, if it counts */
    public record Served(Request request, boolean inWindow, Op.@Nullable Count count) {}

    public static SessionReport of(Session session, @Nullable Key key) {
        List<Served> served = session.subscriptions().stream()
                .map(live -> live instanceof QuerySubscription query
                        ? new Served(live.request(), key != null && query.hasInWindow(key), query.count())
                        : new Served(live.request(), false, null))
                .toList();
        Replica replica = session.replica();
        return new SessionReport(
                session.audience().viewer(),
                session.isSuspended(),
                replica.size(),
                served,
                key != null && replica.has(key),
                key != null && replica.follows(key));
    }
}
