package io.liverecord.it.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.transport.ListeningChannel;
import io.liverecord.it.app.transport.WireProbeChannel;
import io.liverecord.it.app.transport.WireProbes;
import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import jakarta.json.JsonString;
import java.net.URI;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LeaksIT extends OnServer {
    private static final int CYCLES = 10_000;

    @Test
    void nothingIsLeftOfClientsThatLeftOrOfAnUndeployedApplication() throws Exception {
        List<String> threadsBefore = threads();
        TestApp leaky = deploy(TestWar.named("transport-leaks")
                .classes(ListeningChannel.class, WireProbeChannel.class, WireProbes.class));
        CableSocket socket;
        List<String> itsThreads;
        try (leaky) {
            itsThreads = threads().stream()
                    .filter(thread -> !threadsBefore.contains(thread))
                    .toList();
            assertThat(itsThreads).anyMatch(thread -> thread.contains("cable-clock"));

            // When a reset makes Open Liberty's write selector throw, other sockets' writes wait for the next write on
            // that server. This one's pings are such writes.
            try (CableSocket bystander = app().anonymous().cable()) {
                connectSubscribeAndDrop(leaky.base().resolve("live-record/cable"));
                assertThat(Probe.whoIs(bystander)).isEqualTo("nobody");
            }
            await().untilAsserted(() -> {
                var counters = Probe.counters(leaky);
                assertThat(List.of("connections", "subscriptions", "queued"))
                        .as("%s", counters)
                        .map(counters::getInt)
                        .containsOnly(0);
                assertThat(counters.getBoolean("empty")).isTrue();
            });

            socket = leaky.anonymous().cable();
            socket.subscribe(Probe.listening("last"));
        }
        assertThat(Probe.reason(Probe.goodbye(socket))).isEqualTo("server_restart, reconnect");
        await().untilAsserted(() -> assertThat(threads()).doesNotContainAnyElementsOf(itsThreads));
        await().untilAsserted(() -> assertThat(threads()).hasSizeLessThanOrEqualTo(threadsBefore.size()));
    }

    private static void connectSubscribeAndDrop(URI address) throws Exception {
        List<Callable<Void>> cycles = IntStream.range(0, CYCLES)
                .<Callable<Void>>mapToObj(i -> () -> {
                    try (BareSocket socket = new BareSocket(address)) {
                        socket.subscribe(Probe.listening("stream-" + i % 100));
                        if (i % 2 == 0) {
                            socket.closeInOrder();
                        }
                    }
                    return null;
                })
                .toList();
        ExecutorService clients = Executors.newFixedThreadPool(8);
        try {
            for (Future<Void> cycle : cycles.stream().map(clients::submit).toList()) {
                cycle.get();
            }
        } finally {
            clients.shutdownNow();
        }
    }

    private static List<String> threads() {
        return app().anonymous().get("api/wire/threads").array().getValuesAs(JsonString::getString);
    }
}
