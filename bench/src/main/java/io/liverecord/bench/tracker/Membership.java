package io.liverecord.bench.tracker;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

/** No client sees a membership, but the policy of the issues depends on them. */
@Entity
@SuppressWarnings("UnusedVariable") // JPA reads the fields.
public class Membership {
    @Id
    private long id;

    @ManyToOne(fetch = FetchType.LAZY)
    private Project project;

    private String person;

    protected Membership() {}

    Membership(long id, Project project, String person) {
        this.id = id;
        this.project = project;
        this.person = person;
    }
}
