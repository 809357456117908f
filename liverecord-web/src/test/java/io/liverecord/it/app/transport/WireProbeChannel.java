package io.liverecord.it.app.transport;

import io.liverecord.Channel;
import io.liverecord.Subscription;
import io.liverecord.Viewer;
import jakarta.json.JsonObject;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Lets a test see its connection from the server's side. */
@Channel("Probe")
public class WireProbeChannel {
    static final AtomicInteger FLOODS = new AtomicInteger();

    private static final String BLOCK = "x".repeat(64 * 1024);

    @Channel.Action
    public String whoAmI(Viewer viewer) {
        return (viewer.isSignedIn() ? viewer.name() : "nobody") + (viewer.hasRole("admin") ? ", admin" : "");
    }

    @Channel.Action
    public Map<String, Object> echo(JsonObject data) {
        return Map.of("echo", data.get("value"));
    }

    @Channel.Action
    public String repeat(JsonObject data) {
        return data.getString("text").repeat(data.getInt("times"));
    }

    @Channel.Action
    public void flood(Subscription subscription, JsonObject data) {
        for (int i = 0; i < data.getInt("blocks"); i++) {
            subscription.transmit(Map.of("n", i, "block", BLOCK));
        }
        FLOODS.incrementAndGet();
    }
}
