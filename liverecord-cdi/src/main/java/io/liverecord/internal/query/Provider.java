package io.liverecord.internal.query;

import io.liverecord.internal.model.Models;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;

/** What JPA leaves to each provider: loading associations in batches, and naming the database. */
interface Provider {
    /** A query for the selected entities, whose associations load for many of them at once. */
    Query entityQuery(Select select, String order);

    boolean isH2();

    static Provider of(EntityManager manager, Models models) {
        return models.metamodel().getClass().getName().startsWith("org.hibernate.")
                ? new HibernateProvider(manager)
                : new EclipseLinkProvider(manager);
    }
}
