package io.liverecord.internal.cable;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** G6, and who may join. */
class RevocationTest {
    private final Rig rig = new Rig(Map.of("liverecord.limits.sockets-per-viewer", "2"));

    @Test
    void aRevocationDiscardsWhatWaitsAndWhatFollows() {
        Rig.Client ann = rig.connect("ann");
        Rig.Client bob = rig.connect("bob");
        ann.connection.send("queued");
        rig.cable.revoke("ann", null, true);
        ann.connection.send("later");

        assertThat(ann.say()).containsExactly("{\"type\":\"disconnect\",\"reason\":\"remote\",\"reconnect\":true}");
        assertThat(ann.closes).isEqualTo(1);
        assertThat(bob.connection.isOpen()).isTrue();
    }

    @Test
    void aHandshakeFromBeforeARevocationIsTurnedAwayAndALaterOneIsNot() {
        Admission ann = rig.admission("ann");
        Admission bob = rig.admission("bob");
        Admission cy = inSession("cy", "s");
        rig.pass(10);
        rig.cable.revoke("ann", null, true);
        rig.cable.revoke("bob", null, false);
        rig.cable.endSession("s");
        rig.pass(30_000);

        assertThat(rig.connect(ann).frames).containsExactly(Goodbye.REAUTHORIZE.frame());
        assertThat(rig.connect(bob).frames).containsExactly(Goodbye.DISCONNECT.frame());
        assertThat(rig.connect(cy).frames).containsExactly(Goodbye.SESSION_ENDED.frame());
        assertThat(rig.cable.isEmpty()).isTrue();
        assertThat(rig.connect(rig.admission("bob")).frames).containsExactly(Frames.WELCOME);
        assertThat(rig.connect(inSession("cy", "s")).frames).containsExactly(Frames.WELCOME);
    }

    @Test
    void aHandshakeOlderThanWhatTheNodeRemembersMustBeRepeated() {
        Admission beforeStart = new Admission(Rig.viewer("ann"), rig.epochMillis() - 1, Admission.NEVER, null, false);
        assertThat(rig.connect(beforeStart).frames).containsExactly(Goodbye.REAUTHORIZE.frame());

        Admission forgotten = rig.admission("ann");
        rig.cable.revoke("ann", null, false);
        rig.pass(200_000);
        assertThat(rig.connect(forgotten).frames).containsExactly(Goodbye.REAUTHORIZE.frame());
    }

    @Test
    void aGapInTheLogSendsEveryoneBack() {
        Rig.Client anonymous = rig.connect((String) null);
        Admission underWay = rig.admission("ann");
        rig.pass(1);
        rig.cable.revokeAll();
        assertThat(anonymous.say()).containsExactly(Goodbye.REAUTHORIZE.frame());
        assertThat(rig.connect(underWay).frames).containsExactly(Goodbye.REAUTHORIZE.frame());
    }

    @Test
    void aRenamedSessionKeepsItsConnections() {
        Rig.Client ann = rig.connect(inSession("ann", "old"));
        rig.cable.renameSession("old", "new");
        assertThat(ann.connection.isOpen()).isTrue();
        rig.cable.endSession("new");
        assertThat(ann.say()).endsWith(Goodbye.SESSION_ENDED.frame());
        assertThat(rig.cable.isEmpty()).isTrue();
    }

    @Test
    void aTokenEndsItsConnectionOnTime() {
        Admission token = new Admission(Rig.viewer("ann"), rig.epochMillis(), rig.epochMillis() + 1000, null, false);
        Rig.Client ann = rig.connect(token);
        rig.pass(999);
        assertThat(ann.connection.isOpen()).isTrue();
        rig.pass(1);
        assertThat(ann.frames).endsWith(Goodbye.TOKEN_EXPIRED.frame());
        assertThat(rig.connect(token).frames).containsExactly(Goodbye.TOKEN_EXPIRED.frame());
    }

    @Test
    void aQuotaIsFreedByLeavingAndDoesNotBindAnonymousClients() {
        Rig.Client first = rig.connect("ann");
        rig.connect("ann");
        assertThat(rig.connect("ann").frames).singleElement().asString().contains("sockets-per-viewer");
        for (int i = 0; i < 3; i++) {
            assertThat(rig.connect((String) null).connection.isOpen()).isTrue();
        }
        first.connection.lost();
        assertThat(rig.connect("ann").connection.isOpen()).isTrue();
    }

    @Test
    void shuttingDownSendsEveryoneAwayAndLetsNobodyIn() {
        Rig.Client ann = rig.connect("ann");
        rig.cable.shutDown(Duration.ZERO);
        assertThat(ann.say()).containsExactly(Goodbye.RESTART.frame());
        assertThat(rig.connect("bob").frames).containsExactly(Goodbye.RESTART.frame());
        assertThat(rig.cable.isEmpty()).isTrue();
    }

    private Admission inSession(String name, String session) {
        return new Admission(Rig.viewer(name), rig.epochMillis(), Admission.NEVER, session, true);
    }
}
