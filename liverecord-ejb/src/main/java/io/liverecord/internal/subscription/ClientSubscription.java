package io.liverecord.internal.subscription;

import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Request;

/** A request that is being served. */
public abstract sealed class ClientSubscription permits MatchSubscription, QuerySubscription {
    final Session session;
    private final int sid;
    private final Request request;

    ClientSubscription(Session session, int sid, Request request) {
        this.session = session;
        this.sid = sid;
        this.request = request;
    }

    public final int sid() {
        return sid;
    }

    public final Request request() {
        return request;
    }

    abstract void close();

    /** For a load that reads it again. */
    public final Opening reopen() {
        return new Opening(sid, request, true, extraReserve());
    }

    int extraReserve() {
        return 0;
    }
}
