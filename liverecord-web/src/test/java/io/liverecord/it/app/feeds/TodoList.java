package io.liverecord.it.app.feeds;

import io.liverecord.LiveRecord;
import io.liverecord.ReportsTo;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "feeds_list")
@LiveRecord(visible = "name", queryable = "name")
@ReportsTo(channel = TodoListChannel.class)
public class TodoList {
    @Id
    private long id;

    private String name;

    protected TodoList() {}

    public TodoList(long id, String name) {
        this.id = id;
        this.name = name;
    }
}
