package io.liverecord.testing.library;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Table;

@Entity
@LiveRecord
@Table(name = "profile")
public class Profile extends Guarded {
    @Id
    public Long id;

    public String bio;

    @OneToOne(fetch = FetchType.LAZY)
    public Author author;
}
