package io.liverecord.internal.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Status;
import java.util.function.Function;

/** Fresh reads on the application's thread, of what its transaction would commit. */
@ApplicationScoped
public class CurrentReads {
    @Inject
    private PersistenceUnitChoice unit;

    @Inject
    private Transactions transactions;

    /**
     * Flushes the caller's transaction and reads in it, or in a new one if there is none. Nothing that the reader does
     * to its entities is written.
     */
    public <T> T read(Function<EntityManager, T> reader) {
        if (unit.registry().getTransactionStatus() != Status.STATUS_ACTIVE) {
            return transactions.discard(manager -> reader.apply(FreshReads.adopt(manager)));
        }
        unit.transactionEntityManager().flush();
        try (EntityManager manager = unit.tenants().open(() -> FreshReads.open(unit.factory()))) {
            try {
                return reader.apply(manager);
            } finally {
                // Even a closed entity manager writes its changes at commit.
                manager.clear();
            }
        }
    }
}
