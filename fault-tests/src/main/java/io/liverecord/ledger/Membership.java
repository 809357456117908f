package io.liverecord.ledger;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

/** Not live: policies depend on it. */
@Entity
@SuppressWarnings("UnusedVariable") // JPA reads the fields.
public class Membership extends OfTenant {
    @Id
    private String id;

    @ManyToOne(fetch = FetchType.LAZY)
    private Team team;

    private String person;
    private boolean trusted;

    protected Membership() {}

    Membership(String id, Team team, String person, boolean trusted) {
        this.id = id;
        this.team = team;
        this.person = person;
        this.trusted = trusted;
    }

    public String getPerson() {
        return person;
    }

    public void reassign(Team team, String person) {
        this.team = team;
        this.person = person;
    }

    public boolean isTrusted() {
        return trusted;
    }

    public void setTrusted(boolean trusted) {
        this.trusted = trusted;
    }
}
