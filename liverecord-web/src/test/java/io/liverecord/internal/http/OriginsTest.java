package io.liverecord.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OriginsTest {
    private final Origins origins =
            new Origins(Settings.of(Map.of("liverecord.allowed-origins", "https://App.example:443/")));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            own     |                             | shop.example      | false |
            own     | http://shop.example:8080    | shop.example:8080 | false |
            own     | http://[::1]:8080           | [::1]:8080        | false |
            own     | https://shop.example        | SHOP.example:443  | true  |
            own     | https://shop.example        | shop.example      | false |
            own     | https://shop.example        | node:8080         | false | X-Forwarded-Host: shop.example, edge
            own     | https://shop.example:444    | node:8080         | false | Forwarded: for=x;host="shop.example:444"
            own     | https://shop.example        | node:8080         | false | Sec-Fetch-Site: same-origin
            listed  | https://app.example         | shop.example      | true  |
            refused | http://app.example          | shop.example      | false |
            refused | http://shop.example         | shop.example      | true  |
            refused | http://shop.example         | shop.example      | false | X-Forwarded-Proto: https
            refused | http://shop.example         | shop.example      | false | Forwarded: proto=https
            refused | http://shop.example:8081    | shop.example:8080 | false | Sec-Fetch-Site: same-site
            refused | https://shop.example:444    | shop.example      | true  |
            refused | https://shop.example.test   | shop.example      | true  |
            refused | https://a.shop.example      | shop.example      | true  |
            refused | http://localhost:8080       | localhost:8080    | false | X-Forwarded-Host: shop.example
            refused | null                        | shop.example      | false |
            """)
    void judgesAnOrigin(String expected, String origin, String host, boolean secure, String extra) {
        Map<String, String> headers = new HashMap<>();
        headers.put("Origin", origin);
        headers.put("Host", host);
        if (extra != null) {
            headers.put(extra.split(": ", 2)[0], extra.split(": ", 2)[1]);
        }
        assertThat(judge(headers, secure)).isEqualTo(expected);
    }

    @Test
    void aRequestThatPassesOnlyByItsFetchMetadataIsToldWhyItsSocketDoesNot() {
        Map<String, String> rewritten =
                Map.of("Origin", "http://localhost:5173", "Host", "node:8080", "Sec-Fetch-Site", "same-origin");
        Map<String, String> passedOn = Map.of("Origin", "http://localhost:5173", "Host", "localhost:5173");

        assertThat(judge(rewritten, false)).isEqualTo("own");
        assertThat(origins.socketRefusalMember(rewritten::get, false))
                .startsWith(",\"socketRefusal\":")
                .contains("http://localhost:5173", "liverecord.allowed-origins");
        assertThat(origins.socketRefusalMember(passedOn::get, false)).isEmpty();
    }

    @Test
    void aRefusedOriginIsLoggedOnceInAPeriodAndAFloodIsCutOff() {
        AtomicLong now = new AtomicLong();
        List<String> lines = new ArrayList<>();
        RefusedOrigins refused = new RefusedOrigins(now::get, lines::add);

        refused.note("first", "node\n8080");
        refused.note("first", "node\n8080");
        assertThat(lines).singleElement().asString().contains("first").doesNotContain("\n");

        IntStream.range(0, 1_000).forEach(n -> refused.note("made up " + n, "node"));
        assertThat(lines).hasSize(RefusedOrigins.MOST_PER_PERIOD);

        now.addAndGet(RefusedOrigins.PERIOD.toNanos());
        refused.note("first", "node");
        assertThat(lines).hasSize(RefusedOrigins.MOST_PER_PERIOD + 1);
    }

    private String judge(Map<String, String> headers, boolean secure) {
        try {
            return origins.check(headers::get, secure) == null ? "own" : "listed";
        } catch (Refusal refusal) {
            return "refused";
        }
    }
}
