package io.liverecord.it.extra.ear;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import io.liverecord.LiveRecord;

@Entity
@LiveRecord
public class Crate {
    @Id
    public String id;

    public String label;

    public Crate() {}

    public Crate(String id, String label) {
        this.id = id;
        this.label = label;
    }
}
