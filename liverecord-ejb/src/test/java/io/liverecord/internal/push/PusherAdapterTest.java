package io.liverecord.internal.push;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.pusher.rest.Pusher;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.liverecord.internal.feed.Planner;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Pusher's own library, against a stand-in for its HTTP API on loopback. */
class PusherAdapterTest {
    private final List<String> events = new CopyOnWriteArrayList<>();
    private volatile int status = 200;
    private HttpServer standIn;
    private Pusher pusher;

    @BeforeEach
    void start() throws IOException {
        standIn = HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        standIn.createContext("/apps/7/events", this::answer);
        standIn.start();
        pusher = new Pusher("7", "key", "secret");
        pusher.setHost("127.0.0.1:" + standIn.getAddress().getPort());
        pusher.setEncrypted(false);
        assertThat(pusher.signedUri("GET", "/", null).getHost()).isEqualTo("127.0.0.1");
    }

    @AfterEach
    void stop() throws Exception {
        pusher.close();
        standIn.stop(0);
    }

    @Test
    void feedsAndBroadcastsBecomeEvents() {
        try (TestLog log = Planner.open(Stack.ECLIPSELINK_H2, Map.of())) {
            Planner.reset(log);
            PushNode node = new PushNode(log, new PusherAdapter(pusher), () -> 0);
            node.review();

            log.write(manager -> Planner.addCard(manager, 1, 1, "Zoë").secret = "pin");
            PushNode.broadcast(log, "cards", "{\"hello\":1}");
            node.deliver();
        }
        String created = "{\"type\":\"server_event/MODEL_UPDATES\",\"payload\":{\"creates\":{\"Card\":{\"1\":%s}},"
                + "\"updates\":{},\"deletes\":{}}}";
        assertThat(events)
                .containsExactlyInAnyOrder(
                        "cards " + created.formatted("{\"id\":1,\"title\":\"Zoë\"}"),
                        "private-cards " + created.formatted("{\"id\":1,\"secret\":\"pin\",\"title\":\"Zoë\"}"),
                        "cards {\"hello\":1}",
                        "private-cards {\"hello\":1}");
    }

    @Test
    void aRefusalIsAFailure() {
        status = 401;
        assertThatThrownBy(() -> new PusherAdapter(pusher).push("cards", "1"))
                .hasMessage("Pusher answered AUTHENTICATION_ERROR");
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            JsonObject event = Json.createReaderFactory(Map.of())
                    .createReader(exchange.getRequestBody(), UTF_8)
                    .readObject();
            events.add(event.getJsonArray("channels").getString(0) + " " + event.getString("data"));
            exchange.sendResponseHeaders(status, 2);
            exchange.getResponseBody().write("{}".getBytes(UTF_8));
        }
    }
}
