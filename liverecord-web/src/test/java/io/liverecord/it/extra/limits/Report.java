package io.liverecord.it.extra.limits;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "l_report")
@LiveRecord
public class Report {
    @Id
    long id;

    String heading;
}
