package io.liverecord.it.app.log;

import io.liverecord.LiveRecord;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import java.util.HashSet;
import java.util.Set;

/** Has no version, so Hibernate calls no listener when only its tags change. */
@Entity
@Table(name = "log_item")
@LiveRecord(visible = "stock")
public class LogItem {
    @Id
    private long id;

    private int stock;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(name = "shelf_id")
    private LogShelf shelf;

    @ElementCollection
    @CollectionTable(name = "log_item_tag", joinColumns = @JoinColumn(name = "item_id"))
    @Column(name = "tag")
    private Set<String> tags = new HashSet<>();

    protected LogItem() {}

    LogItem(long id, LogShelf shelf) {
        this.id = id;
        this.shelf = shelf;
    }

    public int getStock() {
        return stock;
    }

    public void addStock(int amount) {
        stock += amount;
    }

    public LogShelf getShelf() {
        return shelf;
    }

    public Set<String> getTags() {
        return tags;
    }
}
