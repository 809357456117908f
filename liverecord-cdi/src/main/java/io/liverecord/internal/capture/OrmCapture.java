package io.liverecord.internal.capture;

import jakarta.persistence.EntityManagerFactory;

/** The part of an {@link io.liverecord.internal.orm.Orm} that finds the writes which call no entity listener. */
public interface OrmCapture {
    static OrmCapture of(CapturedModels captured) {
        return captured.models().orm().unwrap(OrmCapture.class);
    }

    Tables tables(EntityManagerFactory factory, CapturedModels captured);

    /** Has the recorder hear the entity managers that begin their work from now on. */
    void listen(EntityManagerFactory factory, Recorder recorder);
}
