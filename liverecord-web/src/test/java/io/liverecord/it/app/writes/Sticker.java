package io.liverecord.it.app.writes;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** Has an id that the client picks. */
@Entity
@Table(name = "w_sticker")
@LiveRecord
public class Sticker {
    @Id
    String slug;

    String colour;
}
