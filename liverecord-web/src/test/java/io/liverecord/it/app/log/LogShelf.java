package io.liverecord.it.app.log;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "log_shelf")
@LiveRecord(visible = "label")
public class LogShelf {
    @Id
    private long id;

    private String label;

    protected LogShelf() {}

    LogShelf(long id, String label) {
        this.id = id;
        this.label = label;
    }

    public String getLabel() {
        return label;
    }
}
