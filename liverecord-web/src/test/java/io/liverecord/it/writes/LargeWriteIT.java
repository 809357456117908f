package io.liverecord.it.writes;

import java.util.Map;
import org.junit.jupiter.api.Test;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.Reply;
import static org.assertj.core.api.Assertions.assertThat;

class LargeWriteIT extends OnServer {
    /** That is within our limit, and over WildFly's. The other servers read it, and find it too long for its column. */
    @Test
    void twelveMegabytesGetOneClearAnswer() {
        Reply reply = app().as("ann").post("live-record/records/Board", Map.of("title", "x".repeat(12 << 20)));

        boolean isWildFly = System.getProperty("arquillian.launch").equals("wildfly");
        assertThat(reply.status()).as(reply.body()).isEqualTo(isWildFly ? 413 : 422);
        assertThat(reply.body()).contains(isWildFly ? "raise max-post-size" : "too long or too large");
    }
}
