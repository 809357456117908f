package io.liverecord.testing.library;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@LiveRecord
@Table(name = "review")
public class Review extends Guarded {
    @Id
    public Long id;

    public String body;
    public Integer rating;

    @ManyToOne(fetch = FetchType.LAZY)
    public Book book;

    @ManyToOne(fetch = FetchType.LAZY)
    public Author author;

    public Book getBook() {
        return book;
    }
}
