package io.liverecord.it.transport;

import static io.liverecord.it.transport.Probe.goodbye;
import static io.liverecord.it.transport.Probe.reason;
import static io.liverecord.it.transport.Probe.whoIs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** G6: an ended HTTP session ends its sockets and polls. */
class SessionIT extends OnServer {
    @Test
    void invalidatingASessionEndsItsConnectionsOnly() {
        // Several times, because a server that ties its sockets to the session races with our goodbye.
        for (int i = 0; i < 10; i++) {
            assertEndsConnections(Caller::signOut);
        }
    }

    @Test
    void loggingOutEndsThemAlthoughTheSessionLives() {
        assertEndsConnections(Caller::logOutKeepingSession);
    }

    @Test
    void aSocketFollowsItsSessionToANewId() {
        Caller before = app().signIn("renamed");
        CableSocket socket = before.cable();
        Reply renamed = before.post("api/wire/session-id", null).ok();
        assertThat(whoIs(socket)).isEqualTo("renamed");

        withCookieOf(renamed).signOut();
        assertThat(reason(goodbye(socket))).isEqualTo("unauthorized");
    }

    @Test
    void anAnonymousViewerLosesNothingWithASessionAndComesBack() {
        Caller visitor =
                withCookieOf(app().anonymous().post("api/wire/session", null).ok());
        CableSocket socket = visitor.cable();
        assertThat(whoIs(socket)).isEqualTo("nobody");
        visitor.signOut();
        assertThat(reason(goodbye(socket))).isEqualTo("remote, reconnect");
    }

    @Test
    void pollingDoesNotKeepASessionAlive() {
        Caller idle = app().signIn("idle");
        CableSocket socket = idle.cable();
        PollClient poll = new PollClient(idle);
        poll.awaitType("welcome");
        // Longer than the 3 s between two polls, which would otherwise renew it for ever.
        idle.setSessionTimeout(5);

        assertThat(reason(poll.awaitType("disconnect"))).isEqualTo("unauthorized");
        assertThat(reason(goodbye(socket))).isEqualTo("unauthorized");
        assertThat(idle.get("api/harness/caller").object()).isEmpty();
    }

    @Test
    void aSessionTimesOutUnderAnOpenSocketUnlessItIsUsed() {
        Caller busy = app().signIn("busy");
        Caller idle = app().signIn("idle");
        CableSocket busySocket = busy.cable();
        CableSocket idleSocket = idle.cable();
        busy.setSessionTimeout(3);
        idle.setSessionTimeout(4);

        await().pollInterval(Duration.ofMillis(200))
                .until(() -> !busy.get("api/harness/caller").object().isEmpty() && idleSocket.isClosed());
        assertThat(reason(goodbye(idleSocket))).isEqualTo("unauthorized");
        assertThat(idle.get("api/harness/caller").object()).isEmpty();
        assertThat(whoIs(busySocket)).isEqualTo("busy");
    }

    private static Caller withCookieOf(Reply reply) {
        List<String> cookies = reply.headers().allValues("Set-Cookie").stream()
                .filter(cookie -> cookie.startsWith("JSESSIONID="))
                .toList();
        return app().anonymous().with("Cookie", cookies.get(cookies.size() - 1).split(";", 2)[0]);
    }

    private static void assertEndsConnections(Consumer<Caller> ending) {
        Caller session = app().signIn("leaver");
        List<CableSocket> sockets = List.of(session.cable(), session.cable());
        PollClient poll = new PollClient(session);
        poll.awaitType("welcome");
        CableSocket elsewhere = app().signIn("leaver").cable();

        ending.accept(session);

        assertThat(sockets).map(socket -> reason(goodbye(socket))).containsOnly("unauthorized");
        assertThat(reason(poll.awaitType("disconnect"))).isEqualTo("unauthorized");
        assertThat(poll.closed).isTrue();
        assertThat(whoIs(elsewhere)).isEqualTo("leaver");
    }
}
