package io.liverecord.ledger;

import io.liverecord.LiveRecord;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import java.util.List;

/** The unit of rights. Its accounts always add up to the same sum. */
@Entity
@LiveRecord
@SuppressWarnings("UnusedVariable") // JPA reads the fields.
public class Team extends OfTenant {
    @Id
    private long id;

    private String name;
    private boolean listed;

    /** The database gives each version of each row a number of its own. */
    @Column(insertable = false, updatable = false)
    private long rev;

    @OneToMany(mappedBy = "team")
    private List<Membership> memberships;

    @OneToMany(mappedBy = "team")
    private List<Account> accounts;

    public long getId() {
        return id;
    }

    public boolean isListed() {
        return listed;
    }

    public void setListed(boolean listed) {
        this.listed = listed;
    }

    public void setName(String name) {
        this.name = name;
    }

    public List<Membership> getMemberships() {
        return memberships;
    }
}
