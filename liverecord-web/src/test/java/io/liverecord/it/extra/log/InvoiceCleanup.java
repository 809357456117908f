package io.liverecord.it.extra.log;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.DependsOn;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;

/** Runs a bulk statement at start-up, as the manual advises. Its name sorts before the library's own beans. */
@Singleton(name = "AnInvoiceCleanup")
@Startup
@DependsOn("LiveRecordLogStartup")
public class InvoiceCleanup {
    @PersistenceContext
    private EntityManager entities;

    @PostConstruct
    void clean() {
        Invoices.Item item = new Invoices.Item();
        item.id = 99;
        entities.persist(item);
        entities.flush();
        entities.createQuery("DELETE FROM Item i WHERE i.amount = 0").executeUpdate();
    }
}
