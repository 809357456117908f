package io.liverecord.it.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.transport.Announcements;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The stock client waits 6 to 18 s before it reconnects, so several of them share each wait. */
class StockClientIT extends OnServer {
    private static final String ROOM = "{\"channel\":\"RoomChannel\",\"room\":\"stock\"}";
    private static final String NEWS = Probe.listening("stock-news");

    @Test
    void stockClientsTalkStayLeaveAndComeBack() {
        app().anonymous().post("api/announce/rooms/stock", null).ok();
        TestApp restarted = deploy(TestWar.named("transport-stock").packageOf(Announcements.class));
        try (restarted;
                StockClient stays = connect(app(), "stock-stays");
                StockClient returns = connect(app(), "stock-returns");
                StockClient leaves = connect(app(), "stock-leaves");
                StockClient survives = connect(restarted, "stock-survives")) {
            survives.subscribe(NEWS);
            List.of(stays, returns, leaves).forEach(client -> client.subscribe(ROOM));
            List.of(stays, returns, leaves).forEach(client -> client.await(ROOM, "connected", 1));
            survives.await(NEWS, "connected", 1);

            String unknown = "{\"channel\":\"Unknown\"}";
            stays.subscribe(unknown);
            stays.await(unknown, "rejected", 1);
            stays.perform(ROOM, "speak", Map.of("text", "hello"));
            assertThat(leaves.await(ROOM, "received", 1).asJsonObject().getString("from"))
                    .isEqualTo("stock-stays");

            app().anonymous().post("api/announce/disconnect/stock-leaves", null).ok();
            app().anonymous()
                    .post("api/announce/reauthorize/stock-returns", null)
                    .ok();
            restarted.close();
            assertSentAway(leaves, ROOM, "remote", false);
            assertSentAway(returns, ROOM, "remote", true);
            assertSentAway(survives, NEWS, "server_restart", true);

            try (TestApp again = deploy(TestWar.named("transport-stock").packageOf(Announcements.class))) {
                survives.awaitReconnected(NEWS);
                again.anonymous()
                        .post("api/announce/streams/stock-news", List.of("back"))
                        .ok();
                assertThat(survives.await(NEWS, "received", 1)).hasToString("\"back\"");
            }
            returns.awaitReconnected(ROOM);
            returns.perform(ROOM, "speak", Map.of("text", "again"));
            await().until(() -> stays.calls(ROOM, "received").toString().contains("again"));

            await().until(() -> stays.frames("ping").size() >= 4);
            assertThat(stays.frames("welcome")).hasSize(1);
            assertThat(leaves.frames("welcome")).hasSize(1);
        }
    }

    private static void assertSentAway(StockClient client, String id, String reason, boolean reconnect) {
        assertThat(client.await(id, "disconnected", 1).asJsonObject().getBoolean("willAttemptReconnect", false))
                .isEqualTo(reconnect);
        assertThat(client.frames("disconnect"))
                .map(frame -> frame.getString("reason"))
                .containsExactly(reason);
    }

    private static StockClient connect(TestApp app, String name) {
        String credentials = Base64.getEncoder().encodeToString((name + ":").getBytes(UTF_8));
        return new StockClient(app.base(), Map.of("Authorization", "Basic " + credentials));
    }
}
