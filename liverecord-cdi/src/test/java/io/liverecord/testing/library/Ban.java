package io.liverecord.testing.library;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

/** Hides a tag from one viewer. Not live, but a dependency of the tag's policy. */
@Entity
@Table(name = "ban")
public class Ban {
    @Id
    public Long id;

    public String viewer;

    @ManyToOne(fetch = FetchType.LAZY)
    public Tag tag;

    public String getViewer() {
        return viewer;
    }
}
