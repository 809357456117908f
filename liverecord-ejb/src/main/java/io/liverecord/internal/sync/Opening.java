package io.liverecord.internal.sync;

import io.liverecord.internal.model.Key;
import java.util.ArrayList;
import java.util.List;

/** One {@code open} of a subscription. A client may open a sid again, so these are told apart by identity. */
public final class Opening {
    private final int sid;
    private final Request request;
    private final boolean resumed;
    private final int extraReserve;
    private volatile boolean closed;
    private final List<Key> members = new ArrayList<>();

    /** @param resumed whether the client was served this request before, and wants only what it missed */
    public Opening(int sid, Request request, boolean resumed) {
        this(sid, request, resumed, 0);
    }

    /** @param extraReserve how many more rows than usual a query should keep behind its window */
    public Opening(int sid, Request request, boolean resumed, int extraReserve) {
        this.extraReserve = extraReserve;
        this.sid = sid;
        this.request = request;
        this.resumed = resumed;
    }

    public int sid() {
        return sid;
    }

    public Request request() {
        return request;
    }

    public boolean isResumed() {
        return resumed;
    }

    /** The members that the client has of a resumed query, in order. Filled before the batch is submitted. */
    public List<Key> members() {
        return members;
    }

    public int extraReserve() {
        return extraReserve;
    }

    /** Whether the client closed it while it was loading. Any thread may ask. */
    public boolean isClosed() {
        return closed;
    }

    public void close() {
        closed = true;
    }
}
