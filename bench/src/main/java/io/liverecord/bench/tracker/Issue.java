package io.liverecord.bench.tracker;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

@Entity
@LiveRecord
public class Issue {
    @Id
    private long id;

    @ManyToOne(fetch = FetchType.LAZY)
    private Project project;

    private String title;
    private boolean open;
    private int points;
    private long modified;

    public long getId() {
        return id;
    }

    public Project getProject() {
        return project;
    }

    public String getTitle() {
        return title;
    }

    public boolean isOpen() {
        return open;
    }

    public int getPoints() {
        return points;
    }

    public long getModified() {
        return modified;
    }

    public void change(boolean open, long modified) {
        this.open = open;
        this.modified = modified;
    }
}
