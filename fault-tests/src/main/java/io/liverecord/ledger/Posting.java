package io.liverecord.ledger;

import io.liverecord.LiveRecord;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.jspecify.annotations.Nullable;

/** The database deletes it with its account, and the shipped trigger reports that. */
@Entity
@LiveRecord
@SuppressWarnings("UnusedVariable") // JPA reads the fields.
public class Posting extends OfTenant {
    @Id
    private long id;

    @ManyToOne(fetch = FetchType.LAZY)
    private Account account;

    private long amount;

    @Column(insertable = false, updatable = false)
    private long rev;

    @Column(insertable = false, updatable = false)
    @Convert(converter = SealConverter.class)
    private @Nullable String seal;

    protected Posting() {}

    Posting(long id, Account account, long amount) {
        this.id = id;
        this.account = account;
        this.amount = amount;
    }

    public Account getAccount() {
        return account;
    }

    public void setAccount(Account account) {
        this.account = account;
    }
}
