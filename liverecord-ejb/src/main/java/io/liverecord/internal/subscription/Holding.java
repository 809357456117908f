package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.sync.Stamp;
import org.jspecify.annotations.Nullable;

/** One record in one session: the version that the client has, and the reasons why it has it. */
final class Holding {
    final Session session;
    final Key key;
    long stamp = Stamp.NONE;
    /** How many windows and includes have it. */
    int uses;

    boolean followed;
    /** The number of the session's commit that last changed the stamp. */
    int changedIn = -1;

    // The holdings of a key form a list, which a change walks without a look-up per session.
    @Nullable
    Holding previous;

    @Nullable
    Holding next;

    Holding(Session session, Key key) {
        this.session = session;
        this.key = key;
    }
}
