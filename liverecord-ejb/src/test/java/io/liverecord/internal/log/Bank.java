package io.liverecord.internal.log;

import io.liverecord.LiveRecord;
import jakarta.persistence.CascadeType;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The entities of the log's tests. */
final class Bank {
    private Bank() {}

    static TestLog.Builder on(Stack stack) {
        return TestLog.on(stack, Branch.class, Account.class, Savings.class, Ticket.class, Audit.class);
    }

    /** The rows after a position, as {@code KIND subject key}. */
    static List<String> entries(LogStore store, long position) {
        return store.read(snapshot -> snapshot.entriesAfter(position, Integer.MAX_VALUE)).stream()
                .map(entry -> entry.note().kind() + " " + entry.note().subject()
                        + (entry.note().key() == null ? "" : " " + entry.note().key()))
                .toList();
    }

    /** Numbers what is there, and gives the head's position. */
    static long settle(LogStore store) {
        store.number();
        return store.read(Snapshot::head).position();
    }

    @Entity(name = "Branch")
    @Table(name = "branch")
    @LiveRecord(visible = "name")
    public static class Branch {
        @Id
        long id;

        String name;

        @Version
        int version;

        @ElementCollection
        @CollectionTable(name = "branch_phone", joinColumns = @JoinColumn(name = "branch_id"))
        @Column(name = "phone")
        Set<String> phones = new HashSet<>();

        @OneToMany(mappedBy = "branch", cascade = CascadeType.REMOVE)
        List<Account> accounts = new ArrayList<>();

        protected Branch() {}

        Branch(long id, String name) {
            this.id = id;
            this.name = name;
        }

        public String getName() {
            return name;
        }

        public List<Account> getAccounts() {
            return accounts;
        }
    }

    @Entity(name = "Account")
    @Table(name = "account")
    @LiveRecord(visible = "balance")
    public static class Account {
        @Id
        long id;

        int balance;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "branch_id")
        Branch branch;

        @ElementCollection
        @CollectionTable(name = "account_tag", joinColumns = @JoinColumn(name = "account_id"))
        @Column(name = "tag")
        Set<String> tags = new HashSet<>();

        @ManyToMany
        @JoinTable(
                name = "account_partner",
                joinColumns = @JoinColumn(name = "account_id"),
                inverseJoinColumns = @JoinColumn(name = "branch_id"))
        Set<Branch> partners = new HashSet<>();

        protected Account() {}

        Account(long id, int balance, Branch branch) {
            this.id = id;
            this.balance = balance;
            this.branch = branch;
        }
    }

    @Entity(name = "Savings")
    public static class Savings extends Account {
        protected Savings() {}

        Savings(long id) {
            super(id, 0, null);
        }
    }

    @Entity(name = "Ticket")
    @Table(name = "ticket")
    @LiveRecord(visible = "title")
    public static class Ticket {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        String title = "new";
    }

    /** Not captured. */
    @Entity(name = "Audit")
    @Table(name = "audit")
    public static class Audit {
        @Id
        long id = 1;

        @ManyToOne
        Branch branch;
    }
}
