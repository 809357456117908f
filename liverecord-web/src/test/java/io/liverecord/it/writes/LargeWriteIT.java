package io.liverecord.it.writes;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LargeWriteIT extends OnServer {
    /** That is within our limit, and over WildFly's. */
    @Test
    void aClientLearnsWhetherTwelveMegabytesWouldBeRead() {
        Reply reply = ask(12 << 20);

        if (System.getProperty("arquillian.launch").equals("wildfly")) {
            assertRefused(reply, "larger than 10485760 bytes. Ask for less, or raise max-post-size");
        } else {
            assertThat(reply.status()).isEqualTo(204);
        }
    }

    @Test
    void aSizeThatIsAllowedIsRead() {
        assertThat(ask(10 << 20).status()).isEqualTo(204);
        String body = "{\"title\":\"" + "x".repeat((10 << 20) - 12) + "\"}";

        assertThat(app().as("ann").post("live-record/records/Board", body).body())
                .contains("too long or too large");
    }

    @Test
    void ourOwnLimitIsNamedToo() {
        assertRefused(ask((16 << 20) + 1), "liverecord.limits.write-size");
        assertThat(ask("1e9").status()).isEqualTo(400);
    }

    private static Reply ask(Object bytes) {
        return app().anonymous().post("live-record/size/" + bytes, Map.of());
    }

    private static void assertRefused(Reply reply, String reason) {
        assertThat(reply.status()).isEqualTo(413);
        assertThat(reply.headers().firstValue("LiveRecord-Verdict")).contains("refused");
        assertThat(reply.body()).contains(reason);
    }
}
