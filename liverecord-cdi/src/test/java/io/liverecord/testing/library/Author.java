package io.liverecord.testing.library;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Table;
import java.util.ArrayList;
import java.util.List;

@Entity
@LiveRecord
@Table(name = "author")
public class Author extends Guarded {
    @Id
    public Long id;

    public String name;
    public Integer age;
    public String email;

    @ManyToOne(fetch = FetchType.LAZY)
    public Author mentor;

    @OneToMany(mappedBy = "author")
    public List<Book> books = new ArrayList<>();

    @OneToOne(mappedBy = "author")
    public Profile profile;
}
