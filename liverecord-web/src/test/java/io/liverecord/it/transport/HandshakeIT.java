package io.liverecord.it.transport;

import static io.liverecord.it.transport.Probe.whoIs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import io.liverecord.it.harness.ServerLog;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HandshakeIT extends OnServer {
    @Test
    void aSocketIsWelcomedAndPinged() {
        CableSocket socket = app().anonymous().cable();
        assertThat(socket.raw().getSubprotocol()).isEqualTo(Probe.PROTOCOL);
        assertThat(socket.frames().get(0).getString("type")).isEqualTo("welcome");
        assertThat(Instant.ofEpochSecond(
                        socket.awaitType("ping").getJsonNumber("message").longValue()))
                .isBetween(Instant.now().minusSeconds(60), Instant.now());
    }

    @Test
    void theServersOwnAdapterIsInUseAndItsReflectionWorks() {
        Map<String, String> names = Map.of("payara", "Payara", "wildfly", "WildFly", "liberty", "Open Liberty");
        assertThat(whoIs(app().as("ann").cable())).isEqualTo("ann");

        await().untilAsserted(() -> assertThat(ServerLog.fromStart().text())
                .contains(
                        "/it/live-record with its adapter for " + names.get(System.getProperty("arquillian.launch"))));
        assertThat(ServerLog.fromStart().text()).doesNotContain("does not know the insides of this server");
    }

    @Test
    void aHandshakeStartsNoHttpSession() throws IOException {
        try (BareSocket socket = new BareSocket(app().base().resolve("live-record/cable"))) {
            assertThat(socket.head()).doesNotContainIgnoringCase("Set-Cookie");
        }
    }

    @Test
    void theViewerComesFromAHeaderOrASession() {
        assertThat(whoIs(app().as("ann", "admin").cable())).isEqualTo("ann, admin");
        assertThat(whoIs(app().signIn("bob").cable())).isEqualTo("bob");
        assertThat(whoIs(app().signIn("cy", "admin").cable())).isEqualTo("cy, admin");
        assertThat(whoIs(app().anonymous().cable())).isEqualTo("nobody");
    }

    @Test
    void handshakesAtTheSameTimeKeepTheirOwnViewers() throws Exception {
        List<String> names = IntStream.range(0, 120)
                .mapToObj(i -> i % 3 == 0 ? "nobody" : "crowd-" + i)
                .toList();
        List<Callable<String>> handshakes = names.stream()
                .<Callable<String>>map(
                        name -> () -> whoIs((name.equals("nobody") ? app().anonymous() : app().as(name)).cable()))
                .toList();
        app();
        ExecutorService threads = Executors.newFixedThreadPool(12);
        try {
            assertThat(threads.invokeAll(handshakes)).map(Future::get).isEqualTo(names);
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void wrongCredentialsAreNotAnonymous() {
        assertRefused(app().bearer("late", Instant.EPOCH), 401);
        assertRefused(app().anonymous().with("Authorization", "Bearer nonsense"), 401);
        // Open Liberty answers 500 to this one, before any filter.
        assertThatExceptionOfType(CableSocket.Refused.class)
                .isThrownBy(app().anonymous().with("Authorization", "Basic !")::cable);
        assertThat(app().bearer("late", Instant.EPOCH)
                        .post("live-record/poll", "{}")
                        .status())
                .isEqualTo(401);
    }

    @Test
    void onlyOwnAndListedOriginsMayConnect() {
        Caller ann = app().signIn("ann");
        String authority = app().base().getAuthority();
        for (String origin : List.of("http://" + authority, "https://" + authority, "https://app.example")) {
            assertThat(whoIs(ann.with("Origin", origin).cable())).isEqualTo("ann");
        }
        assertThat(whoIs(ann.with("Origin", "https://shop.example")
                        .with("X-Forwarded-Host", "shop.example")
                        .cable()))
                .isEqualTo("ann");
        for (String origin : List.of("https://other.example", "http://app.example", "http://127.0.0.1:1", "null")) {
            assertRefused(ann.with("Origin", origin), 403);
        }
    }

    @Test
    void routesAnswerAListedOriginAndRefuseOthers() {
        Caller listed = app().anonymous().with("Origin", "https://app.example");
        Reply preflight = listed.with("Access-Control-Request-Method", "POST")
                .send("OPTIONS", "live-record/poll", null)
                .ok();
        assertThat(preflight
                        .headers()
                        .firstValue("Access-Control-Allow-Headers")
                        .orElseThrow())
                .contains("Authorization", "Content-Type", "Idempotency-Key");
        for (Reply reply : List.of(preflight, listed.post("live-record/poll", "[]"))) {
            assertThat(reply.headers().firstValue("Access-Control-Allow-Origin"))
                    .contains("https://app.example");
            assertThat(reply.headers().firstValue("Access-Control-Allow-Credentials"))
                    .contains("true");
        }

        Reply foreign =
                app().anonymous().with("Origin", "https://other.example").post("live-record/poll", "{}");
        assertThat(Probe.error(foreign)).startsWith("403 forbidden").contains("liverecord.allowed-origins");
        assertThat(foreign.headers().firstValue("Access-Control-Allow-Origin")).isEmpty();
    }

    /** A page on another origin can read a status only if the answer has CORS headers. */
    @Test
    void aListedOriginCanReadThatItsTokenIsMissing() {
        Reply reply = app().anonymous().with("Origin", "https://app.example").post("live-record/ticket", "{}");
        assertThat(Probe.error(reply)).startsWith("401 unauthorized");
        assertThat(reply.headers().firstValue("Access-Control-Allow-Origin")).contains("https://app.example");
    }

    @Test
    void wrongRequestsGetNamedErrors() {
        Caller anyone = app().anonymous();
        assertThat(Probe.error(anyone.get("live-record/cable"))).contains("400 bad_request", "Upgrade");
        assertThat(Probe.error(anyone.get("live-record/nothing"))).startsWith("404 not_found");
        assertThat(Probe.error(anyone.get("live-record/"))).startsWith("404 not_found");
        assertThat(Probe.error(anyone.get("live-record/poll"))).contains("405 bad_request", "POST");
        assertThat(Probe.error(anyone.with("Content-Type", "text/plain").post("live-record/poll", "{}")))
                .contains("400 bad_request", "application/json");
    }

    @Test
    void textOfAnyScriptCrossesInFragments() {
        CableSocket socket = app().anonymous().cable();
        socket.subscribe(Probe.CHANNEL);
        String value = "é漢😀\"\\".repeat(40_000);
        String frame = Probe.perform(Map.of("action", "echo", "value", value));
        int cut = frame.indexOf('漢', frame.length() / 2);
        socket.raw().sendText(frame.substring(0, cut), false).join();
        socket.raw().sendText(frame.substring(cut), true).join();
        assertThat(socket.awaitMessage(Probe.CHANNEL, any -> true)
                        .asJsonObject()
                        .getString("echo"))
                .isEqualTo(value);
    }

    private static void assertRefused(Caller caller, int status) {
        assertThatExceptionOfType(CableSocket.Refused.class)
                .isThrownBy(caller::cable)
                .extracting(CableSocket.Refused::status)
                .isEqualTo(status);
    }
}
