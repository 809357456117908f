package io.liverecord.it.extra.harness;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;

@ServerEndpoint("/echo")
public class Echo {
    @OnMessage
    public String echo(String text) {
        return text;
    }
}
