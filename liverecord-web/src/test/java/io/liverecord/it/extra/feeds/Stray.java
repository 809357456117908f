package io.liverecord.it.extra.feeds;

import io.liverecord.LiveRecord;
import io.liverecord.ReportsTo;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
@LiveRecord
@ReportsTo(channel = String.class)
public class Stray {
    @Id
    private long id;
}
