package io.liverecord.it.app.transport;

import io.liverecord.Channel;
import io.liverecord.Subscription;

@Channel("Listening")
public class ListeningChannel {
    public record Params(String stream) {}

    @Channel.Subscribed
    public void subscribed(Subscription subscription, Params params) {
        subscription.streamFrom(params.stream());
    }
}
