package io.liverecord.internal.dispatch;

import io.liverecord.internal.sync.Request;
import java.util.ArrayList;
import java.util.List;

/** A subscription of any kind, as its client knows it. */
public final class TestQuery {
    /** A query's members, in order. */
    public final List<String> ids = new ArrayList<>();
    /** Every id that a feed has delivered, repeats included. */
    public final List<String> matches = new ArrayList<>();

    public int count = -1;
    public boolean countIsExact;
    public boolean ready;
    /** The code and the message. */
    public String error;

    final int sid;
    final Request request;

    TestQuery(int sid, Request request) {
        this.sid = sid;
        this.request = request;
    }
}
