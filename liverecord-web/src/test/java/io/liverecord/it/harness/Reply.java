package io.liverecord.it.harness;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.net.http.HttpHeaders;

/** An HTTP response. */
public record Reply(int status, HttpHeaders headers, String body) {
    /** Fails the test unless the status is 2xx. */
    public Reply ok() {
        assertThat(status).as("status of a reply with body %s", body).isBetween(200, 299);
        return this;
    }

    /** The body, whatever the status. */
    public JsonValue json() {
        return TestJson.parse(body);
    }

    /** The body of a 2xx reply. */
    public JsonObject object() {
        return ok().json().asJsonObject();
    }

    /** The body of a 2xx reply. */
    public JsonArray array() {
        return ok().json().asJsonArray();
    }
}
