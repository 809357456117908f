package io.liverecord.it.extra.ear;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** Lets the person of this name see the crates. */
@Entity
@LiveRecord
public class Pass {
    @Id
    public String person;
}
