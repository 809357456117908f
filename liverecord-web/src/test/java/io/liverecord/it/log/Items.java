package io.liverecord.it.log;

import io.liverecord.it.harness.TestApp;
import jakarta.json.JsonArray;
import jakarta.json.JsonString;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** The client's side of the log's probe. */
record Items(TestApp app) {
    private static final AtomicLong IDS = new AtomicLong(1000);

    /** Creates an item, with an id one above the last. */
    long create() {
        long id = IDS.incrementAndGet();
        app.anonymous().post("api/log/" + id + "/create", null).ok();
        return id;
    }

    boolean commits(long id, String scenario) {
        return post(id, "write/" + scenario).getBoolean(0);
    }

    void updateByTimer(long id) {
        app.anonymous().post("api/log/" + id + "/timer", null).ok();
    }

    JsonArray post(long id, String path) {
        return app.anonymous().post("api/log/" + id + "/" + path, null).array();
    }

    JsonArray get(long id, String path) {
        return app.anonymous().get("api/log/" + id + "/" + path).array();
    }

    List<String> logged(long id) {
        return column("SELECT kind FROM live_record_update WHERE subject = 'LogItem' AND record_key = '" + id
                + "' ORDER BY id");
    }

    List<String> observed(long id) {
        return get(id, "events").getValuesAs(JsonString::getString);
    }

    int stock(long id) {
        return Integer.parseInt(
                column("SELECT stock FROM log_item WHERE id = " + id).get(0));
    }

    List<String> column(String query) {
        return app.sql(query).stream()
                .map(row -> row.asJsonArray().getString(0, null))
                .toList();
    }
}
