package io.liverecord.it.extra.policies;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "p_memo")
@LiveRecord
public class Memo {
    @Id
    long id;

    String heading;
    String body;
}
