package io.liverecord.it.app.sync;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** Lets its holder see a drawer's purses. No live model itself. */
@Entity
@Table(name = "sync_drawer_key")
public class DrawerKey {
    @Id
    private String holder;

    private String drawer;

    protected DrawerKey() {}

    DrawerKey(String holder, String drawer) {
        this.holder = holder;
        this.drawer = drawer;
    }

    String getDrawer() {
        return drawer;
    }
}
