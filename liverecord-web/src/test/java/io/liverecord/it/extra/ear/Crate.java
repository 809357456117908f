package io.liverecord.it.extra.ear;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
@LiveRecord
public class Crate {
    @Id
    public String id;

    public String label;
    public String dock = "north";

    public Crate() {}

    public Crate(String id, String label) {
        this.id = id;
        this.label = label;
    }
}
