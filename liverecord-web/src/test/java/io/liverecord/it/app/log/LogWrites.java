package io.liverecord.it.app.log;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.function.Consumer;

/** Container-managed transactions. */
@Stateless
public class LogWrites {
    @PersistenceContext(unitName = "test")
    private EntityManager entities;

    @TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
    public void inNewTransaction(Consumer<EntityManager> work) {
        work.accept(entities);
    }
}
