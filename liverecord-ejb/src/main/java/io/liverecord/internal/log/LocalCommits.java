package io.liverecord.internal.log;

import io.liverecord.RecordsChanged;
import io.liverecord.internal.capture.SignalsCommitted;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.interceptor.Interceptor;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Wakes the dispatcher after a commit on this node, ahead of the application's observers. It must not wait for the
 * dispatcher: on Open Liberty a read blocks until the committer has left.
 */
@ApplicationScoped
public class LocalCommits {
    private static final int EARLY = Interceptor.Priority.LIBRARY_BEFORE;

    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();

    /** Returns what ends the listening. */
    public Runnable listen(Runnable wake) {
        listeners.add(wake);
        return () -> listeners.remove(wake);
    }

    void changed(@Observes(during = TransactionPhase.AFTER_SUCCESS) @Priority(EARLY) RecordsChanged event) {
        listeners.forEach(Runnable::run);
    }

    void signalled(@Observes(during = TransactionPhase.AFTER_SUCCESS) SignalsCommitted event) {
        listeners.forEach(Runnable::run);
    }
}
