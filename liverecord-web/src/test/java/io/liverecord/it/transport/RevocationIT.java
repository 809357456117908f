package io.liverecord.it.transport;

import static io.liverecord.it.transport.Probe.goodbye;
import static io.liverecord.it.transport.Probe.reason;
import static io.liverecord.it.transport.Probe.whoIs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** G6 for the publisher's signals and for tokens. */
class RevocationIT extends OnServer {
    private final String name = UUID.randomUUID().toString();

    @Test
    void reauthorizeStopsDeliveryAndAsksForANewHandshake() {
        CableSocket socket = app().as(name, "admin").cable();
        CableSocket bystander = app().as("bystander").cable();
        PollClient poll = new PollClient(app().as(name, "admin"));
        socket.subscribe(Probe.listening(name));
        bystander.subscribe(Probe.listening(name));
        poll.send(Probe.subscribe(Probe.listening(name)));
        poll.awaitType("confirm_subscription");

        signal("reauthorize");

        bystander.awaitMessage(Probe.listening(name), any -> true);
        assertThat(reason(goodbye(socket))).isEqualTo("remote, reconnect");
        assertThat(reason(poll.awaitType("disconnect"))).isEqualTo("remote, reconnect");
        assertThat(socket.toString() + poll.frames).doesNotContain("too late");
        assertThat(whoIs(app().as(name).cable())).isEqualTo(name);
    }

    @Test
    void aHandshakeThatReadItsRolesBeforeTheSignalIsSentBack() {
        CableSocket witness = app().as(name, "admin").cable();
        Caller held = app().as(name, "admin").with("Test-Hold", "yes");
        CompletableFuture<CableSocket> late =
                CompletableFuture.supplyAsync(() -> held.socket("live-record/cable", Probe.PROTOCOL));
        try {
            await().until(() -> app().anonymous().get("api/sign-in-gate").body().equals("1"));
            signal("reauthorize");
            goodbye(witness);
        } finally {
            app().anonymous().post("api/sign-in-gate", null).ok();
        }
        assertThat(reason(late.join().awaitFrame(first -> true))).isEqualTo("remote, reconnect");
    }

    @Test
    void aTicketCarriesTheViewerUntilASignal() {
        Caller bearer = app().bearer(name, Instant.now().plusSeconds(600), "admin");
        String ticket = ticket(bearer);
        CableSocket socket = connect(ticket);
        assertThat(socket.raw().getSubprotocol()).isEqualTo(Probe.PROTOCOL);
        assertThat(whoIs(socket)).isEqualTo(name + ", admin");

        signal("disconnect");
        assertThat(reason(goodbye(socket))).isEqualTo("remote");
        assertThat(reason(connect(ticket).awaitFrame(first -> true))).isEqualTo("remote");
        assertThat(whoIs(connect(ticket(bearer)))).isEqualTo(name + ", admin");
    }

    @Test
    void thereIsNoTicketWithoutATokenAndNoSocketWithAWrongTicket() {
        for (Caller caller : new Caller[] {app().anonymous(), app().signIn(name), app().bearer(name, Instant.EPOCH)}) {
            assertThat(caller.post("live-record/ticket", "{}").status()).isEqualTo(401);
        }
        assertThat(reason(goodbye(connect("x" + ticket(app().as(name)))))).isEqualTo("unauthorized");
    }

    @Test
    void connectionsEndWhenTheirTokenExpires() {
        ticket(app().as(name));
        Instant expires = Instant.now().plusSeconds(5);
        Caller bearer = app().bearer(name, expires);
        CableSocket byTicket = connect(ticket(bearer));
        CableSocket byHeader = bearer.cable();
        CableSocket opaque =
                app().as(name).with("Test-Expires", expires.toString()).cable();
        assertThat(whoIs(byTicket)).isEqualTo(name);

        for (CableSocket socket : new CableSocket[] {byTicket, byHeader, opaque}) {
            assertThat(reason(goodbye(socket))).isEqualTo("token_expired, reconnect");
            assertThat(Instant.now().getEpochSecond()).isGreaterThanOrEqualTo(expires.getEpochSecond());
        }
    }

    private void signal(String kind) {
        app().anonymous().post("api/announce/" + kind + "/" + name, null).ok();
    }

    private static String ticket(Caller caller) {
        return caller.post("live-record/ticket", "{}").object().getString("ticket");
    }

    private static CableSocket connect(String ticket) {
        return app().anonymous()
                .with("Origin", "https://app.example")
                .socket("live-record/cable", Probe.PROTOCOL, "liverecord-ticket." + ticket);
    }
}
