package io.liverecord.it.extra.log;

import io.liverecord.LiveRecord;
import jakarta.annotation.Resource;
import jakarta.enterprise.context.RequestScoped;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceUnit;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import jakarta.transaction.Transactional;
import jakarta.transaction.UserTransaction;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Writes that no entity listener hears of. */
@RequestScoped
@Path("invoices")
public class Invoices {
    @PersistenceContext
    private EntityManager entities;

    @Resource
    private UserTransaction transaction;

    @PersistenceUnit
    private EntityManagerFactory factory;

    @POST
    @Path("{scenario}")
    @Transactional
    public void write(@PathParam("scenario") String scenario) {
        switch (scenario) {
            case "create" -> {
                Invoice invoice = new Invoice();
                invoice.id = 1;
                for (long id = 1; id <= 3; id++) {
                    Item item = new Item();
                    item.id = id;
                    item.invoice = invoice;
                    invoice.getItems().add(item);
                }
                entities.persist(invoice);
            }
            case "swap" -> Collections.swap(entities.find(Invoice.class, 1L).getItems(), 0, 1);
            case "lock" -> entities.lock(entities.find(Invoice.class, 1L), LockModeType.OPTIMISTIC_FORCE_INCREMENT);
            case "bulk" ->
                entities.createQuery("UPDATE Item i SET i.amount = 1").executeUpdate();
            case "delete-by-id" ->
                entities.createQuery("DELETE FROM Item i WHERE i.id = :id")
                        .setParameter("id", 3L)
                        .executeUpdate();
            case "remove" -> {
                factory.getCache().evictAll();
                entities.remove(entities.find(Invoice.class, 1L));
            }
            default -> throw new IllegalArgumentException(scenario);
        }
    }

    /** What Jakarta Data's save does when it is called outside a transaction. Only WildFly has Hibernate's classes. */
    @POST
    @Path("save/{id}")
    public void save(@PathParam("id") long id) throws Exception {
        Item item = new Item();
        item.id = id;
        if (!entities.getDelegate().getClass().getName().startsWith("org.hibernate.")) {
            transaction.begin();
            entities.merge(item);
            transaction.commit();
            return;
        }
        Class<?> sessions = Class.forName("org.hibernate.SessionFactory");
        Method open = sessions.getMethod("openStatelessSession");
        try (AutoCloseable session = (AutoCloseable) open.invoke(factory.unwrap(sessions))) {
            open.getReturnType().getMethod("upsert", Object.class).invoke(session, item);
        }
    }

    @Entity(name = "Invoice")
    @Table(name = "invoice")
    @LiveRecord(visible = "version")
    public static class Invoice {
        @Id
        long id;

        @Version
        int version;

        @OneToMany(mappedBy = "invoice", cascade = CascadeType.ALL, orphanRemoval = true)
        @OrderColumn(name = "place")
        List<Item> items = new ArrayList<>();

        public List<Item> getItems() {
            return items;
        }
    }

    @Entity(name = "Item")
    @Table(name = "invoice_item")
    @LiveRecord(visible = {"amount", "place"})
    public static class Item {
        @Id
        long id;

        int amount;

        @Column(name = "place", insertable = false, updatable = false)
        Integer place;

        @ManyToOne
        Invoice invoice;
    }

    @Entity(name = "InvoiceHead")
    @Table(name = "invoice")
    public static class SameTable {
        @Id
        long id;
    }
}
