package io.liverecord.internal.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.control.ActivateRequestContext;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Status;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.util.function.Consumer;
import java.util.function.Function;

/** The container's transactions. */
@ApplicationScoped
public class JtaTransactions implements Transactions {
    @Inject
    private PersistenceUnitChoice unit;

    @Override
    @Transactional(TxType.REQUIRES_NEW)
    public <T> T commit(Function<EntityManager, T> work) {
        return work.apply(unit.transactionEntityManager());
    }

    @Override
    @ActivateRequestContext
    @Transactional(TxType.REQUIRES_NEW)
    public <T> T discard(Function<EntityManager, T> work) {
        try {
            return work.apply(unit.transactionEntityManager());
        } finally {
            // Marked last, because WildFly refuses statements in a transaction that is marked.
            if (!isRollbackOnly()) {
                unit.registry().setRollbackOnly();
            }
        }
    }

    @Override
    public void join(Consumer<EntityManager> work) {
        // Writing through the application's entity manager during commit makes EclipseLink lose or repeat inserts.
        try (EntityManager manager = unit.factory().createEntityManager()) {
            manager.joinTransaction();
            work.accept(manager);
        }
    }

    @Override
    public boolean isRollbackOnly() {
        return unit.registry().getTransactionStatus() != Status.STATUS_ACTIVE;
    }
}
