package io.liverecord.internal.log;

import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.pool.Eviction;
import io.liverecord.internal.vendors.Databases;
import jakarta.persistence.EntityManager;
import java.util.function.Consumer;
import java.util.function.Function;

/** Evicts a connection that turns out dead, which a pool that does not validate would hand out for good. */
final class EvictingTransactions implements Transactions {
    private final Transactions transactions;

    EvictingTransactions(Transactions transactions) {
        this.transactions = transactions;
    }

    @Override
    public <T> T commit(Function<EntityManager, T> work) {
        return transactions.commit(manager -> evictOnLoss(manager, work));
    }

    @Override
    public <T> T discard(Function<EntityManager, T> work) {
        return transactions.discard(manager -> evictOnLoss(manager, work));
    }

    @Override
    public void join(Consumer<EntityManager> work) {
        transactions.join(work);
    }

    @Override
    public boolean isRollbackOnly() {
        return transactions.isRollbackOnly();
    }

    @Override
    public void destroyScopedBeans() {
        transactions.destroyScopedBeans();
    }

    private static <T> T evictOnLoss(EntityManager manager, Function<EntityManager, T> work) {
        try {
            return work.apply(manager);
        } catch (RuntimeException failure) {
            boolean isLost = failure instanceof ReadFailure
                    ? ReadFailure.kindOf(failure) == ReadFailure.Kind.OUTAGE
                    : Databases.errorOf(failure) == SqlError.CONNECTION_LOST;
            if (isLost) {
                evict(manager, failure);
            }
            throw failure;
        }
    }

    private static void evict(EntityManager manager, RuntimeException failure) {
        try {
            new Jdbc(manager).with(connection -> {
                Eviction.evict(connection);
                return true;
            });
        } catch (RuntimeException alreadyGone) {
            failure.addSuppressed(alreadyGone);
        }
    }
}
