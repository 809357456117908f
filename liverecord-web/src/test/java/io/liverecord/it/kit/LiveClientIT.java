package io.liverecord.it.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Where;
import io.liverecord.it.harness.OnServer;
import io.liverecord.test.LiveClient;
import io.liverecord.test.LiveRecords;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LiveClientIT extends OnServer {
    @Test
    void aQueryFollowsInsertsMovesAndDeletes() {
        post("kit-order/kit-a");
        try (LiveClient client = LiveClient.connect(app().base())) {
            LiveRecords purses =
                    client.query("Purse", Where.of("drawer_eq", "kit-order"), Map.of("sort", "coins desc"));
            assertThat(purses.records()).hasSize(1);

            post("kit-order/kit-b");
            post("move/kit-a/kit-b");
            assertThat(purses.awaitRecord(purse -> purse.getInt("coins") == 1).getString("drawer"))
                    .isEqualTo("kit-order");
            assertThat(purses.records()).map(purse -> purse.getString("id")).containsExactly("kit-b", "kit-a");

            app().anonymous().delete("api/purses/kit-b").ok();
            assertThat(purses.await(all -> all.size() == 1).get(0).getInt("coins"))
                    .isEqualTo(-1);
        }
    }

    @Test
    void aCountFollowsMatchesOutsideTheWindow() {
        post("kit-count/kit-d");
        try (LiveClient client = LiveClient.connect(app().base())) {
            LiveRecords purses = client.query("Purse", Where.of("drawer_eq", "kit-count"), Map.of("limit", 1));
            assertThat(purses.count()).isOne();

            post("kit-count/kit-e");
            assertThat(purses.awaitCount(count -> count > 1)).isEqualTo(2);
            assertThat(purses.countIsExact()).isTrue();
            assertThat(purses.records()).hasSize(1);
        }
    }

    @Test
    void aCappedOrUncountedQueryGivesALowerBound() {
        List.of("kit-f", "kit-g", "kit-h").forEach(id -> post("kit-cap/" + id));
        try (LiveClient client = LiveClient.connect(app().base())) {
            Where drawer = Where.of("drawer_eq", "kit-cap");
            LiveRecords uncounted = client.query("Purse", drawer, Map.of("limit", 1, "offset", 1, "count", false));
            assertThat(uncounted.count()).isEqualTo(2);
            assertThat(uncounted.countIsExact()).isFalse();

            LiveRecords capped = client.query("Purse", drawer, Map.of("limit", 1, "count", 2));
            assertThat(capped.count()).isEqualTo(2);
            assertThat(capped.countIsExact()).isFalse();

            app().anonymous().delete("api/purses/kit-h").ok();
            capped.await(records -> capped.countIsExact());
            assertThat(capped.count()).isEqualTo(2);
        }
    }

    @Test
    void headersSignTheViewerInAndAFollowedRecordLeavesWhenHidden() {
        post("kit-kept/kit-c?keeper=ann");
        String ann = "Basic " + Base64.getEncoder().encodeToString("ann:".getBytes(UTF_8));
        try (LiveClient client = LiveClient.connect(app().base(), Map.of("Authorization", ann))) {
            LiveRecords purse = client.follow("Purse", "kit-c");
            assertThat(purse.records()).hasSize(1);

            post("kit-kept/kit-c?keeper=bob");
            assertThat(purse.await(List::isEmpty)).isEmpty();
        }
    }

    @Test
    void aRefusalFailsWithTheServersReasonAndLeavesTheClientUsable() {
        try (LiveClient client = LiveClient.connect(app().base())) {
            assertThatThrownBy(() -> client.query("Purse", Where.of("cions_eq", 1)))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContainingAll("refused", "cions");
            assertThatThrownBy(() -> client.follow("Prse", 1)).hasMessageContaining("refused");
            assertThat(client.follow("Purse", "kit-none").records()).isEmpty();
        }
        assertThatThrownBy(() -> LiveClient.connect(app().base().resolve("../nowhere")))
                .hasMessageContaining("status 404");
    }

    @Test
    void aWaitThatRunsOutFailsTheTest() {
        try (LiveClient client = LiveClient.connect(app().base(), Map.of(), Duration.ofSeconds(2))) {
            assertThatThrownBy(() -> client.follow("Purse", "kit-never").awaitRecord(purse -> true))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContainingAll("2000 ms", "Purse");
        }
    }

    private static void post(String path) {
        app().anonymous().post("api/purses/" + path, null).ok();
    }
}
