package io.liverecord.it.app.transport;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity(name = "ChatRoom")
@Table(name = "chat_room")
public class Room {
    @Id
    private String id;

    private String topic;

    protected Room() {}

    Room(String id) {
        this.id = id;
    }

    public String getTopic() {
        return topic;
    }

    public void setTopic(String topic) {
        this.topic = topic;
    }
}
