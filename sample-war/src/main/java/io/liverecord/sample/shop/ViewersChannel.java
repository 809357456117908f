package io.liverecord.sample.shop;

import io.liverecord.Channel;
import io.liverecord.LiveRecordPublisher;
import io.liverecord.Subscription;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Tells those who have a book open about each other. A newcomer says so and the others answer, so no node keeps a
 * list.
 */
@Channel
public class ViewersChannel {
    private final String visit = UUID.randomUUID().toString();
    private String stream = "";

    @PersistenceContext
    private EntityManager entities;

    @Inject
    private LiveRecordPublisher publisher;

    public record Params(long book) {}

    public record Presence(
            String event, String visit, @Nullable String name) {}

    @Channel.Subscribed
    public void subscribed(Subscription subscription, Params params) {
        Book book = entities.find(Book.class, params.book());
        if (book == null || !BookPolicy.maySee(book, subscription.viewer())) {
            subscription.reject();
            return;
        }
        stream = "viewers:" + params.book();
        subscription.streamFrom(stream, message -> isOwn(message.asJsonObject().getString("visit")) ? null : message);
    }

    @Channel.Action
    public void arrive(Subscription subscription) {
        announce("arrived", subscription);
    }

    @Channel.Action
    public void greet(Subscription subscription) {
        announce("present", subscription);
    }

    @Channel.Unsubscribed
    public void unsubscribed(Subscription subscription) {
        announce("left", subscription);
    }

    private boolean isOwn(String sender) {
        return visit.equals(sender);
    }

    private void announce(String event, Subscription subscription) {
        publisher.broadcast(
                stream, new Presence(event, visit, subscription.viewer().name()));
    }
}
