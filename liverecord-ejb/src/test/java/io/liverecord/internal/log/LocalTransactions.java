package io.liverecord.internal.log;

import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.tenant.Tenants;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Resource-local transactions with JTA's synchronizations, so that capture runs unchanged without a container. */
public final class LocalTransactions implements Transactions, TransactionSynchronizationRegistry {
    private final EntityManagerFactory factory;
    private final Tenants tenants;

    @SuppressWarnings("ThreadLocalUsage") // Nodes share threads in a test, but not transactions.
    private final ThreadLocal<Transaction> current = new ThreadLocal<>();

    LocalTransactions(EntityManagerFactory factory) {
        this.factory = factory;
        this.tenants = Orms.of(factory.getMetamodel()).tenants(factory.getMetamodel());
    }

    /** An open transaction. It belongs to a thread only during a call, so a test can interleave several. */
    public final class Transaction implements AutoCloseable {
        private final EntityManager manager;
        private final Map<Object, Object> resources = new HashMap<>();
        private final List<Synchronization> synchronizations = new ArrayList<>();
        private int prepared;

        private Transaction(EntityManager manager) {
            this.manager = manager;
        }

        public Transaction run(Consumer<EntityManager> work) {
            return within(() -> {
                work.accept(manager);
                return this;
            });
        }

        /** Does all that a commit does before the database's own: flushes, and writes the log. */
        public Transaction prepare() {
            return run(manager -> {
                manager.flush();
                callSynchronizations();
            });
        }

        public void commit() {
            try {
                prepare().run(manager -> {
                    if (manager.getTransaction() instanceof org.hibernate.Transaction hibernate) {
                        hibernate.registerSynchronization(new LastCall());
                    }
                    manager.getTransaction().commit();
                });
                synchronizations.forEach(each -> each.afterCompletion(Status.STATUS_COMMITTED));
                synchronizations.clear();
            } finally {
                close();
            }
        }

        /** Rolls back, unless committed. */
        @Override
        public void close() {
            if (manager.isOpen()) {
                try (manager) {
                    if (manager.getTransaction().isActive()) {
                        manager.getTransaction().rollback();
                    }
                } finally {
                    synchronizations.forEach(each -> each.afterCompletion(Status.STATUS_ROLLEDBACK));
                }
            }
        }

        private void callSynchronizations() {
            while (prepared < synchronizations.size()) {
                synchronizations.get(prepared++).beforeCompletion();
            }
        }

        /** Hibernate still writes after its last flush, and JTA calls a synchronization that is registered then. */
        private final class LastCall implements Synchronization {
            @Override
            public void beforeCompletion() {
                callSynchronizations();
            }

            @Override
            public void afterCompletion(int status) {
                // The transaction tells the others itself.
            }
        }

        private <T> T within(Supplier<T> work) {
            Transaction outer = current.get();
            current.set(this);
            try {
                return work.get();
            } finally {
                current.set(outer);
            }
        }
    }

    /** A transaction of the application's. */
    Transaction begin() {
        return begin(factory.createEntityManager());
    }

    private Transaction beginForLibrary() {
        return begin(tenants.open(factory::createEntityManager));
    }

    private Transaction begin(EntityManager entities) {
        Transaction transaction = new Transaction(entities);
        try {
            return transaction.run(manager -> manager.getTransaction().begin());
        } catch (RuntimeException failure) {
            transaction.close();
            throw failure;
        }
    }

    @Override
    public <T> T commit(Function<EntityManager, T> work) {
        try (Transaction transaction = beginForLibrary()) {
            T result = transaction.within(() -> work.apply(transaction.manager));
            transaction.commit();
            return result;
        }
    }

    @Override
    public <T> T discard(Function<EntityManager, T> work) {
        try (Transaction transaction = beginForLibrary()) {
            return transaction.within(() -> work.apply(transaction.manager));
        }
    }

    @Override
    public void join(Consumer<EntityManager> work) {
        work.accept(current.get().manager);
    }

    @Override
    public boolean isRollbackOnly() {
        return getRollbackOnly();
    }

    @Override
    public Object getTransactionKey() {
        return current.get();
    }

    @Override
    public void putResource(Object key, Object value) {
        current.get().resources.put(key, value);
    }

    @Override
    public Object getResource(Object key) {
        return current.get().resources.get(key);
    }

    @Override
    public void registerInterposedSynchronization(Synchronization synchronization) {
        current.get().synchronizations.add(synchronization);
    }

    @Override
    public int getTransactionStatus() {
        if (current.get() == null) {
            return Status.STATUS_NO_TRANSACTION;
        }
        return getRollbackOnly() ? Status.STATUS_MARKED_ROLLBACK : Status.STATUS_ACTIVE;
    }

    @Override
    public void setRollbackOnly() {
        current.get().manager.getTransaction().setRollbackOnly();
    }

    @Override
    public boolean getRollbackOnly() {
        return current.get().manager.getTransaction().getRollbackOnly();
    }
}
