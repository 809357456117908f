package io.liverecord.testing.library;

import java.util.ArrayList;
import jakarta.persistence.Entity;
import java.util.HashSet;
import jakarta.persistence.Id;
import java.util.List;
import io.liverecord.LiveRecord;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.OneToMany;
import java.util.Set;
import jakarta.persistence.Table;
/** Its id is text, so only the database knows the order of ids. */
@Entity
@LiveRecord
@Table(name = "tag")
public class Tag extends Guarded {
    @Id public String id;
    public String name;
    @ManyToMany(mappedBy = "tags") public Set<Book> books = new HashSet<>();
    @OneToMany(mappedBy = "tag") public List<Ban> bans = new ArrayList<>();

    public List<Ban> getBans() {
        return bans;
    }
}
