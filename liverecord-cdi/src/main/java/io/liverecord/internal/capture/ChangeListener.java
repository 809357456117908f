package io.liverecord.internal.capture;

import io.liverecord.internal.persistence.PersistenceUnitChoice;
import jakarta.inject.Inject;
import org.jspecify.annotations.Nullable;

/**
 * The default entity listener of {@code META-INF/liverecord-orm.xml}. It listens after each statement, when a generated
 * id is known.
 */
public class ChangeListener {
    /** Null without CDI, as in an application's own unit tests, where the listener then does nothing. */
    @Inject
    private @Nullable Recorder recorder;

    @Inject
    private @Nullable PersistenceUnitChoice unit;

    private volatile boolean prepared;

    /**
     * Has the unit looked up while the application's code is running. WildFly commits the work of a {@code @Startup}
     * bean without {@code java:comp}, and may do so before our own have started.
     */
    public void prepare(Object entity) {
        if (!prepared && unit != null) {
            unit.factory();
            prepared = true;
        }
    }

    public void created(Object entity) {
        note(EntryKind.CREATE, entity);
    }

    public void updated(Object entity) {
        note(EntryKind.UPDATE, entity);
    }

    public void destroyed(Object entity) {
        note(EntryKind.DESTROY, entity);
    }

    private void note(EntryKind kind, Object entity) {
        if (recorder != null) {
            recorder.written(kind, entity);
        }
    }
}
