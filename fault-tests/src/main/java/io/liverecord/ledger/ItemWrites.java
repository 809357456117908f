package io.liverecord.ledger;

import io.liverecord.LiveRecordPublisher;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;

@ApplicationScoped
public class ItemWrites {
    @PersistenceContext
    private EntityManager entities;

    @Inject
    private LiveRecordPublisher publisher;

    /** Adds to one item's stock, and replaces its body if the order has a text to repeat. */
    boolean restock(JsonObject order) {
        Item item = entities.find(Item.class, (long) order.getInt("id"), LockModeType.PESSIMISTIC_WRITE);
        item.restock(order.getInt("amount"));
        if (order.containsKey("text")) {
            item.setBody(order.getString("text").repeat(order.getInt("times")));
        }
        return true;
    }

    boolean restockShelves(JsonObject order) {
        String where = " where i.shelf between :first and :last";
        entities.createQuery("update Item i set i.stock = i.stock + :amount" + where)
                .setParameter("amount", (long) order.getInt("amount"))
                .setParameter("first", order.getInt("first"))
                .setParameter("last", order.getInt("last"))
                .executeUpdate();
        publisher.changed(
                Item.class,
                entities.createQuery("select i.id from Item i" + where, Long.class)
                        .setParameter("first", order.getInt("first"))
                        .setParameter("last", order.getInt("last"))
                        .getResultList());
        return true;
    }
}
