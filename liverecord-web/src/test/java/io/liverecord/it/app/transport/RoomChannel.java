package io.liverecord.it.app.transport;

import io.liverecord.Channel;
import io.liverecord.LiveRecordPublisher;
import io.liverecord.Subscription;
import io.liverecord.Viewer;
import jakarta.annotation.security.RolesAllowed;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.util.Map;

/** The example of docs/channels.md. */
@Channel
public class RoomChannel {
    public record Params(@NotBlank String room) {}

    public record Line(@NotBlank String text) {}

    @PersistenceContext
    private EntityManager entities;

    @Inject
    private LiveRecordPublisher publisher;

    private Room room;

    @Channel.Subscribed
    public void join(Subscription subscription, @Valid Params params) {
        room = entities.find(Room.class, params.room());
        subscription.streamForOrReject(subscription.viewer().isSignedIn() ? room : null);
    }

    @Channel.Action
    public void speak(Viewer viewer, @Valid Line line) {
        publisher.broadcastTo(RoomChannel.class, room, Map.of("from", viewer.name(), "text", line.text()));
    }

    @Channel.Action
    @RolesAllowed("admin")
    @Transactional
    public void setTopic(Line line) {
        entities.merge(room).setTopic(line.text());
        publisher.broadcastTo(RoomChannel.class, room, Map.of("topic", line.text()));
    }

    @Channel.Unsubscribed
    public void leave(Viewer viewer) {
        publisher.broadcastTo(RoomChannel.class, room, Map.of("left", viewer.name()));
    }
}
