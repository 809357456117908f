package io.liverecord.it.app.feeds;

import io.liverecord.Channel;
import io.liverecord.Subscription;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;

@Channel
public class TodoListChannel {
    @PersistenceContext
    private EntityManager entities;

    @Channel.Subscribed
    public void subscribed(Subscription subscription, JsonObject params) {
        subscription.streamForOrReject(entities.find(TodoList.class, (long) params.getInt("id")));
    }

    @Channel.Action
    @Transactional
    public void edit(JsonObject data) {
        entities.find(Todo.class, (long) data.getInt("id")).change(data);
    }

    @Channel.Action
    public String mute(Subscription subscription) {
        subscription.stopAllStreams();
        return "muted";
    }
}
