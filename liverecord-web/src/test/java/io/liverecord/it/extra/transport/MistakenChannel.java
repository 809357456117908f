package io.liverecord.it.extra.transport;

import io.liverecord.Channel;

@Channel
public class MistakenChannel {
    @Channel.Action
    public String speak(String text, int volume) {
        return text + volume;
    }
}
