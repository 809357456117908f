package io.liverecord.it.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Where;
import io.liverecord.it.extra.data.Poster;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import io.liverecord.test.LiveClient;
import io.liverecord.test.LiveRecords;
import jakarta.json.JsonObject;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The server's own repositories, on an entity with a record as its embeddable. Run it with {@code -Ppayara7}. */
@Tag("ee11")
class JakartaDataIT extends OnServer {
    @Test
    void everyWriteOfARepositoryArrives() {
        try (TestApp app = deploy(TestWar.named("data").packageOf(Poster.class));
                LiveClient client = LiveClient.connect(app.base())) {
            LiveRecords posters = client.query("Poster", Where.all());
            String[][] steps = {
                {"insert/a/one", "a:one"},
                {"save/b/two", "a:one b:two"},
                {"save/a/three", "a:three b:two"},
                {"update/b/four", "a:three b:four"},
                {"saveAll/c/d", "a:three b:four c:all d:all"},
                {"rename/all/some", "a:three b:four c:some d:some"},
                {"delete/a/three", "b:four c:some d:some"},
                {"withdraw/some/-", "b:four"},
                {"insert/e/eleven", "b:four e:eleven"},
                {"deleteById/b/-", "e:eleven"}
            };
            for (String[] step : steps) {
                app.anonymous().post("api/posters/" + step[0], null).ok();
                assertThat(titles(posters.await(all -> titles(all).equals(step[1]))))
                        .as(step[0])
                        .isEqualTo(step[1]);
            }

            assertThat(posters.records().get(0).get("size")).hasToString("{\"height\":1,\"width\":6}");
            assertThat(client.query("Poster", Where.of("size_width_gt", 5)).records())
                    .hasSize(1);
            assertThat(client.query("Poster", Where.of("printed_gt", "2005")).records())
                    .hasSize(1);
            assertThat(client.query("Poster", Where.of("printed_in", List.of(999, 2006)), Map.of("sort", "printed"))
                            .records())
                    .hasSize(1);
            assertThat(client.query("Poster", Where.of("printed_gt", 2006)).records())
                    .isEmpty();
        }
    }

    private static String titles(List<JsonObject> posters) {
        return String.join(
                " ",
                posters.stream()
                        .map(poster -> poster.getString("id") + ":" + poster.getString("title"))
                        .toList());
    }
}
