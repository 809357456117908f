package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.sync.Batch;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A batch on its way to taking effect, as the dispatcher knows it. */
final class Load {
    enum Kind {
        /** A session's first batch, which checks all that the client has. */
        FIRST,
        ADDED,
        /** All that a session has, done again because the log does not say which records changed. */
        REFRESH
    }

    final SessionLoads owner;
    final Kind kind;
    final Batch batch;
    final Staging staging;
    /** The subscriptions that failed too often to try again, by sid. */
    final Map<Integer, Refusal> givenUp = new HashMap<>();

    @Nullable
    LoadAttempt attempt;

    /** When the attempt began; null once too much has changed since. */
    @Nullable
    ChangeHistory start;

    int failures;
    /** The failures that were not the database being away. */
    int strikes;

    long retryAt;
    /** How often a change of rights or of a whole model has made an attempt useless. */
    int overtaken;

    Load(SessionLoads owner, Kind kind, Batch batch, int number) {
        this.owner = owner;
        this.kind = kind;
        this.batch = batch;
        this.staging = new Staging(number, owner.session);
    }

    void abandonAttempt() {
        start = null;
        if (attempt != null) {
            attempt.abandoned = true;
        }
    }
}
