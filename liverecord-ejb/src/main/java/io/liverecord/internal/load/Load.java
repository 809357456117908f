package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.sync.Batch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A batch on its way to taking effect, over as many attempts as that takes. Confined to the dispatcher's thread. */
final class Load {
    enum Kind {
        /** A session's first batch, which checks all that the client has. */
        FIRST,
        ADDED,
        /** All that a session has, read again because a round could not bring it up to date. */
        REFRESH
    }

    /** The session's side of its loads. */
    interface Owner {
        /** The first steps of a new attempt. */
        List<LoadStep> prepare(Load load);

        void finished(Load load);

        /** Reads all that the session has again, without suspending it. */
        void refresh();

        /** Ends the session and tells the client why. */
        void fail(Refusal refusal);
    }

    final Owner owner;
    final Session session;
    final Kind kind;
    final Batch batch;
    final Staging staging;
    /** The subscriptions that will not be tried again, by sid. */
    final Map<Integer, Refusal> givenUp = new HashMap<>();

    @Nullable
    LoadAttempt attempt;
    /** When the attempt began; null once too much has changed since. */
    @Nullable
    ChangeHistory start;
    /** How many of the policies' paths the rounds traced when the attempt began. */
    int knownPaths;
    /** The root models of what the attempt reads by id: the follows, and what earlier attempts sent. */
    Set<Model> modelsReadById = Set.of();

    final RetryPolicy retries = new RetryPolicy();
    /** How often a change of rights or of a whole model has made an attempt useless. */
    int overtaken;

    Load(Owner owner, Session session, Kind kind, Batch batch, int stageNumber) {
        this.owner = owner;
        this.session = session;
        this.kind = kind;
        this.batch = batch;
        this.staging = new Staging(stageNumber);
    }

    /** Whether a change to this root model could concern it. */
    boolean mayConcern(Model root) {
        Set<Model> planned = attempt == null ? null : attempt.progress.plannedModels();
        return planned == null
                || planned.contains(root)
                || modelsReadById.contains(root)
                || session.rootModels().contains(root);
    }

    void abandonAttempt() {
        start = null;
        if (attempt != null) {
            attempt.abandoned = true;
        }
    }
}
