package io.liverecord.internal.capture;

import java.util.Objects;
import java.util.function.Supplier;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.jspecify.annotations.Nullable;

/** One of Hibernate's persistence units, and its way to the recorder. CDI starts after the unit, so it asks late. */
final class HibernateUnit {
    private final SessionFactoryImplementor factory;
    private final Supplier<ChangeListener> listener;
    private final boolean holdsLog;
    private final Upserts upserts = new Upserts();
    private volatile @Nullable ChangeListener known;
    private volatile @Nullable HibernateTables mapping;

    HibernateUnit(SessionFactoryImplementor factory, Supplier<ChangeListener> listener, boolean holdsLog) {
        this.factory = factory;
        this.listener = listener;
        this.holdsLog = holdsLog;
    }

    ChangeListener listener() {
        ChangeListener found = known;
        if (found == null) {
            found = listener.get();
            known = found;
        }
        return found;
    }

    /** False for the application's other units, and without CDI. */
    boolean isRecording() {
        return holdsLog && listener().readyRecorder() != null;
    }

    Upserts upserts() {
        return upserts;
    }

    CapturedModels captured() {
        return recorder().captured();
    }

    HibernateTables mapping() {
        HibernateTables read = mapping;
        if (read == null) {
            read = new HibernateTables(factory, captured());
            mapping = read;
        }
        return read;
    }

    /** Another unit may be in a transaction of its own that JTA knows nothing of, so only ours is heard outside JTA. */
    void written(EntryKind kind, Object entity) {
        if (isRecording()) {
            record(captured().changesOf(kind, entity));
        } else {
            listener().note(kind, entity);
        }
    }

    void record(ChangeSet found) {
        recorder().record(found);
    }

    private Recorder recorder() {
        return Objects.requireNonNull(listener().readyRecorder());
    }
}
