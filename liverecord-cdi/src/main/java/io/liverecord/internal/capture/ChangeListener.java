package io.liverecord.internal.capture;

import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import io.liverecord.internal.persistence.Transactions;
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

    @Inject
    private @Nullable Deployment deployment;

    @Inject
    private @Nullable Transactions transactions;

    private volatile boolean prepared;

    /**
     * Has the unit looked up and the catalog built while the application's code is running. The work of a
     * {@code @Startup} bean commits without {@code java:comp}, and may do so before our own have started. Payara would
     * then silently inject no resource into the policies and the beans that they use.
     */
    public void prepare(Object entity) {
        readyRecorder();
    }

    /** The recorder, once {@link #prepare} has done its work. Null without CDI. */
    @Nullable
    public Recorder readyRecorder() {
        if (!prepared && unit != null) {
            unit.factory();
            buildCatalog();
            prepared = true;
        }
        return recorder;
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

    /** In a transaction of its own, because a policy may query, and the application's entity manager is in mid-call. */
    private void buildCatalog() {
        Deployment application = deployment;
        if (application != null && transactions != null && application.lacksCatalog()) {
            transactions.discard(manager -> application.catalog());
        }
    }

    public void note(EntryKind kind, Object entity) {
        if (recorder != null) {
            recorder.written(kind, entity);
        }
    }
}
