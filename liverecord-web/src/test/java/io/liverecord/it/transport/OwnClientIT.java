package io.liverecord.it.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import org.junit.jupiter.api.Test;

class OwnClientIT extends OnServer {
    @Test
    void theClientComesBackWithANewTokenOverEitherTransport() {
        try (NodeScript socket = new NodeScript("token-client.mjs", app().base(), "websocket");
                NodeScript poll = new NodeScript("token-client.mjs", app().base(), "polling")) {
            assertRefreshes(socket, "websocket");
            assertRefreshes(poll, "polling");
        }
    }

    @Test
    void theScriptIsServedToAnyPageAndThenRevalidated() {
        Reply script = app().anonymous()
                .with("Origin", "https://other.example")
                .get("live-record/live-record.js")
                .ok();
        assertThat(script.body()).contains("actioncable-v1-json");
        assertThat(script.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/javascript");

        String tag = script.headers().firstValue("ETag").orElseThrow();
        Reply unchanged = app().anonymous().with("If-None-Match", tag).get("live-record/live-record.js");
        assertThat(unchanged.status()).isEqualTo(304);
        Reply packed = app().anonymous()
                .with("If-None-Match", "\"older\"")
                .with("Accept-Encoding", "br, gzip;q=0.5")
                .get("live-record/live-record.js")
                .ok();
        assertThat(packed.headers().firstValue("Content-Encoding")).contains("gzip");
        assertThat(packed.body().length()).isLessThan(script.body().length() / 2);
    }

    private static void assertRefreshes(NodeScript client, String transport) {
        client.awaitUntil(lines ->
                lines.stream().map(line -> line.getString("value")).distinct().count() >= 2);
        assertThat(client.lines()).map(line -> line.getString("transport")).containsOnly(transport);
    }
}
