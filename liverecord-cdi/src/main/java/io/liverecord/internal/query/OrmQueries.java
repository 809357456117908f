package io.liverecord.internal.query;

import jakarta.persistence.EntityManager;

/** The part of an {@link io.liverecord.internal.orm.Orm} that reads records. */
public interface OrmQueries {
    /** @param batches whether a lazy load may fetch the like of many entities at once */
    Jpa queries(EntityManager manager, boolean batches);
}
