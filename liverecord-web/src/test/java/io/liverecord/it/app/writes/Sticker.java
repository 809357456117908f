package io.liverecord.it.app.writes;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.PrePersist;
import jakarta.persistence.Table;

/** Has an id that the client picks. */
@Entity
@Table(name = "w_sticker")
@LiveRecord
public class Sticker {
    @Id
    String slug;

    String colour;

    /** A fault in the application's own code, outside its policy. */
    @PrePersist
    void failOnPurpose() {
        if ("faulty".equals(colour)) {
            throw new IllegalStateException("This sticker cannot be stored");
        }
    }
}
