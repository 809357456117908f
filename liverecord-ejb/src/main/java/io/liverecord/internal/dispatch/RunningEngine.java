package io.liverecord.internal.dispatch;

import io.liverecord.Viewer;
import io.liverecord.internal.sync.Receiver;
import io.liverecord.internal.sync.SyncEngine;
import io.liverecord.internal.sync.SyncSession;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The engine as a plain bean, so that socket threads reach it without an EJB call and the context that one needs. */
@ApplicationScoped
public class RunningEngine implements SyncEngine {
    private volatile @Nullable Engine engine;
    private volatile @Nullable Workers workers;

    @Override
    public SyncSession connect(Viewer viewer, Receiver receiver) {
        return engine().connect(viewer, receiver);
    }

    public Engine engine() {
        return Objects.requireNonNull(engine, "The dispatcher has not started");
    }

    public Status status() {
        Engine started = engine;
        return started == null ? Status.STARTING : started.status();
    }

    public boolean hasStarted() {
        return engine != null;
    }

    public boolean isAlive() {
        Workers started = workers;
        return started != null && started.areAlive();
    }

    public void set(Engine engine, Workers workers) {
        this.engine = engine;
        this.workers = workers;
    }
}
