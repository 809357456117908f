package io.liverecord.it.app.transport;

import io.liverecord.Channel;
import io.liverecord.LiveRecordPublisher;
import io.liverecord.Subscription;
import io.liverecord.Viewer;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import java.util.List;

/** Reports what the container gives a channel. */
@Channel("Context")
public class ContextChannel {
    @RequestScoped
    public static class Calls {
        private int count;

        public int next() {
            return ++count;
        }
    }

    @PersistenceContext
    private EntityManager entities;

    @Inject
    private LiveRecordPublisher publisher;

    @Inject
    private Calls inThisRequest;

    @Inject
    private Viewer injected;

    private int inThisSubscription;
    private String stream;

    @Channel.Subscribed
    public void subscribed(Subscription subscription, JsonObject params) {
        stream = params.getString("stream");
        subscription.streamFrom(stream, message -> isSecret(message) ? null : List.of(message, counts()));
    }

    @Channel.Action
    public String counts() {
        return injected.name() + " " + inThisRequest.next() + " " + ++inThisSubscription;
    }

    @Channel.Action
    @Transactional
    public void fail() {
        entities.persist(new Room(stream));
        entities.flush();
        publisher.broadcast(stream, "rolled back");
        throw new IllegalStateException("a private value");
    }

    @PreDestroy
    void destroyed() {
        publisher.broadcast(stream, "destroyed");
    }

    private static boolean isSecret(JsonValue message) {
        return message.toString().contains("secret");
    }
}
