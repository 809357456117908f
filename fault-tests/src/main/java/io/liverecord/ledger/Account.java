package io.liverecord.ledger;

import io.liverecord.LiveRecord;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Entity
@LiveRecord
@SuppressWarnings("UnusedVariable") // JPA reads the fields.
public class Account extends OfTenant {
    @Id
    private long id;

    @ManyToOne(fetch = FetchType.LAZY)
    private Team team;

    private String name;
    private long balance;
    private @Nullable Integer grade;

    /** A team's vaults stay for ever and trade only with each other, so that they can be followed by id. */
    private boolean vault;

    @Column(insertable = false, updatable = false)
    private @Nullable String secret;

    @Column(insertable = false, updatable = false)
    private long rev;

    @OneToMany(mappedBy = "account")
    private List<Posting> postings = new ArrayList<>();

    protected Account() {}

    Account(long id, Team team, String name) {
        this.id = id;
        this.team = team;
        this.name = name;
    }

    public long getId() {
        return id;
    }

    public Team getTeam() {
        return team;
    }

    public void setTeam(Team team) {
        this.team = team;
    }

    public long getBalance() {
        return balance;
    }

    public void describe(String name, @Nullable Integer grade) {
        this.name = name;
        this.grade = grade;
    }

    public void add(long amount) {
        balance += amount;
    }
}
