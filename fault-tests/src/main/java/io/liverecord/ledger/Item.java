package io.liverecord.ledger;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** Public data, for tests of volume. */
@Entity
@LiveRecord(
        visible = {"shelf", "stock", "body"},
        queryable = {"shelf", "stock"})
@SuppressWarnings("UnusedVariable") // JPA reads the fields.
public class Item {
    @Id
    private long id;

    private int shelf;
    private long stock;
    private String body;

    public void restock(int amount) {
        stock += amount;
    }

    public void setBody(String body) {
        this.body = body;
    }
}
