package io.liverecord.internal.query;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import org.hibernate.dialect.H2Dialect;
import org.hibernate.engine.spi.SessionImplementor;

/** Loaded only where Hibernate is the application's provider. */
final class HibernateProvider implements Provider {
    private final EntityManager manager;
    private final SessionImplementor session;

    HibernateProvider(EntityManager manager) {
        this.manager = manager;
        this.session = manager.unwrap(SessionImplementor.class);
        session.setFetchBatchSize(Batches.SIZE);
    }

    @Override
    public Query entityQuery(Select select, String order) {
        return manager.createQuery(select.jpql(select.alias(), fetches(select.model(), select.alias())) + order);
    }

    @Override
    public boolean isH2() {
        return session.getJdbcServices().getDialect() instanceof H2Dialect;
    }

    /** Hibernate reads the inverse side of a one-to-one at once, even if lazy, and one row at a time unless joined. */
    private static String fetches(Model model, String alias) {
        StringBuilder joins = new StringBuilder();
        for (Attribute attribute : model.attributes()) {
            Association association = attribute.association();
            if (association != null && !association.isMany() && !association.isOwner()) {
                joins.append(" LEFT JOIN FETCH ").append(alias).append('.').append(attribute.path());
            }
        }
        return joins.toString();
    }
}
