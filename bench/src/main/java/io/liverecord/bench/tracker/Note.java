package io.liverecord.bench.tracker;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** The entity of the README's example. */
@Entity
@LiveRecord(visible = "text", queryable = "text")
public class Note {
    @Id
    Long id;

    String text;
}
