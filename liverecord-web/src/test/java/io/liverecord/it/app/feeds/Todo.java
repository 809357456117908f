package io.liverecord.it.app.feeds;

import io.liverecord.LiveRecord;
import io.liverecord.ReportsTo;
import jakarta.json.JsonObject;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(name = "feeds_todo")
@LiveRecord
@ReportsTo(channel = TodoListChannel.class, via = "list")
public class Todo {
    @Id
    private long id;

    private String title;
    private String secret;
    private boolean draft;

    @ManyToOne(fetch = FetchType.LAZY)
    private TodoList list;

    protected Todo() {}

    Todo(long id, TodoList list) {
        this.id = id;
        this.list = list;
    }

    public boolean isDraft() {
        return draft;
    }

    public void change(JsonObject values) {
        title = values.getString("title", title);
        secret = values.getString("secret", secret);
        draft = values.getBoolean("draft", draft);
    }
}
