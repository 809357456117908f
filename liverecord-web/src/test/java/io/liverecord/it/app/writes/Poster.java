package io.liverecord.it.app.writes;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** Public, and not writable. */
@Entity
@Table(name = "w_poster")
@LiveRecord(visible = "caption")
public class Poster {
    @Id
    long id;

    String caption;
    String secret;
}
