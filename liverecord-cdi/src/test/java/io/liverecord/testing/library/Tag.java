package io.liverecord.testing.library;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Its id is text, so only the database knows the order of ids. */
@Entity
@LiveRecord
@Table(name = "tag")
public class Tag extends Guarded {
    @Id
    public String id;

    public String name;

    @ManyToMany(mappedBy = "tags")
    public Set<Book> books = new HashSet<>();

    @OneToMany(mappedBy = "tag")
    public List<Ban> bans = new ArrayList<>();

    public List<Ban> getBans() {
        return bans;
    }
}
