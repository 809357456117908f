package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.ChangeListener;
import io.liverecord.internal.capture.ChangeSet;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Recorder;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import java.util.Objects;
import java.util.function.Predicate;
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

    /** Notes the tenant in a written entity's {@code @TenantId}, if that is certain to be the row's. */
    void noteTenant(Object entity, Predicate<Object> isCertain) {
        Model model = isRecording() ? captured().models().of(entity.getClass()) : null;
        Attribute attribute = model == null ? null : model.tenantAttribute();
        Object tenant = attribute == null ? null : attribute.read(entity);
        if (tenant != null && isCertain.test(tenant)) {
            record(captured().ownership(entity, tenant));
        }
    }

    void record(ChangeSet found) {
        recorder().record(found);
    }

    private Recorder recorder() {
        return Objects.requireNonNull(listener().readyRecorder());
    }
}
