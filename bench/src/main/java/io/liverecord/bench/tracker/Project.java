package io.liverecord.bench.tracker;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import java.util.List;

@Entity
@LiveRecord(visible = "name")
@SuppressWarnings("UnusedVariable") // JPA reads the fields.
public class Project {
    @Id
    private long id;

    private String name;

    @OneToMany(mappedBy = "project")
    private List<Membership> memberships;

    public long getId() {
        return id;
    }

    public void setName(String name) {
        this.name = name;
    }
}
