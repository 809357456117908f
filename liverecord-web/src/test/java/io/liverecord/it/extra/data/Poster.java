package io.liverecord.it.extra.data;

import io.liverecord.LiveRecord;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Year;

@Entity
@LiveRecord(
        visible = {"title", "size", "printed"},
        queryable = {"title", "size", "printed"})
public class Poster {
    @Id
    public String id;

    public String title;
    public Year printed;

    @Embedded
    public Size size;

    public Poster() {}

    public Poster(String id, String title) {
        this.id = id;
        this.title = title;
        this.printed = Year.of(2000 + title.length());
        this.size = new Size(title.length(), 1);
    }
}
