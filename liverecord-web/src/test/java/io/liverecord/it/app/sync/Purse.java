package io.liverecord.it.app.sync;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@LiveRecord
@Table(name = "sync_purse")
public class Purse {
    @Id
    private String id;

    /** Keeps the tests' rows apart. */
    private String drawer;

    private int coins;
    private String keeper;

    protected Purse() {}

    Purse(String id, String drawer, String keeper) {
        this.id = id;
        this.drawer = drawer;
        this.keeper = keeper;
    }

    String getKeeper() {
        return keeper;
    }

    String getDrawer() {
        return drawer;
    }

    void setKeeper(String keeper) {
        this.keeper = keeper;
    }

    void add(int more) {
        coins += more;
    }
}
