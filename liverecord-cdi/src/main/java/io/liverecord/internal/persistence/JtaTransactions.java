package io.liverecord.internal.persistence;

import io.liverecord.internal.tenant.ThreadTenant;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.Status;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** The container's transactions. */
@ApplicationScoped
public class JtaTransactions implements Transactions {
    @Inject
    private PersistenceUnitChoice unit;

    @Inject
    private NewTransactions container;

    @Inject
    private ScopedBeans scopedBeans;

    /** WildFly throws a failed commit's checked exception undeclared, past every catch that keeps a thread alive. */
    static <T> T unchecked(Supplier<T> transaction) {
        try {
            return transaction.get();
        } catch (RuntimeException failure) {
            throw failure;
        } catch (Exception undeclared) {
            throw new PersistenceException(undeclared);
        }
    }

    @Override
    public <T> T commit(Function<EntityManager, T> work) {
        return unchecked(() -> container.run(() -> work.apply(openInTransaction())));
    }

    @Override
    public <T> T discard(Function<EntityManager, T> work) {
        return unchecked(() -> container.runInRequest(() -> {
            try {
                return work.apply(openInTransaction());
            } finally {
                // Marked last, because WildFly refuses statements in a transaction that is marked.
                if (!isRollbackOnly()) {
                    unit.registry().setRollbackOnly();
                }
            }
        }));
    }

    @Override
    public void join(Consumer<EntityManager> work) {
        // Writing through the application's entity manager during commit makes EclipseLink lose or repeat inserts.
        try (EntityManager manager = ThreadTenant.call(null, unit.factory()::createEntityManager)) {
            manager.joinTransaction();
            work.accept(manager);
        }
    }

    @Override
    public boolean isRollbackOnly() {
        return unit.registry().getTransactionStatus() != Status.STATUS_ACTIVE;
    }

    @Override
    public void destroyScopedBeans() {
        scopedBeans.destroyAll();
    }

    private EntityManager openInTransaction() {
        return unit.tenants().open(unit::transactionEntityManager);
    }
}
