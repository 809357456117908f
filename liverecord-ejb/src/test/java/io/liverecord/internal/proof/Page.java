package io.liverecord.internal.proof;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Viewer;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.testing.library.Oracle;
import io.liverecord.testing.library.Question;
import io.liverecord.testing.library.Schema;
import io.liverecord.testing.library.Schema.Field;
import io.liverecord.testing.library.Schema.Table;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** One browser page: a client, its viewer and its queries. */
final class Page {
    /** The text and whole numbers whose JSON reads as their SQL does. Some of each are hidden on masked records. */
    private static final Set<String> COMPARED =
            Set.of("name", "title", "subtitle", "body", "stock", "rating", "author_id", "book_id", "mentor_id");

    final TestClient client;
    final List<Watch> watches = new ArrayList<>();
    final List<Question> feeds = new ArrayList<>();
    Viewer viewer;
    boolean online = true;
    /** Whether it was right at the last check, and has only listened since. */
    boolean inStep;

    Page(TestEngine node, Viewer viewer) {
        this.client = node.connect(viewer.name());
        this.viewer = viewer;
    }

    void autoload(Question question) {
        feeds.add(new Question(question.table(), question.where(), List.of(), null));
        // JSON's own escape, because the client reads an apostrophe as a quote.
        client.autoload(
                question.table().model(), question.whereJson().toString().replace("'", "\\u0027"), true);
    }

    /** The page holds what SQL says that its queries and their includes come to, and nothing else. */
    int check(Connection connection) {
        Oracle oracle = new Oracle(connection, viewer);
        Map<String, Set<String>> expected = new HashMap<>();
        Schema.TABLES.forEach(table -> expected.put(table.model(), new TreeSet<>()));
        watches.forEach(watch -> watch.check(oracle, expected));
        for (Question feed : feeds) {
            // A feed goes on following a record that has stopped matching, for as long as it is visible.
            Set<String> visible =
                    oracle.values(feed.table(), feed.table().fields().get(0)).keySet();
            Set<String> ids = expected.get(feed.table().model());
            ids.addAll(oracle.answer(feed));
            client.records(feed.table().model()).keySet().stream()
                    .filter(visible::contains)
                    .forEach(ids::add);
        }
        int held = 0;
        for (Table table : Schema.TABLES) {
            Map<String, JsonObject> records = client.records(table.model());
            assertThat(records.keySet())
                    .as("%s records for %s", table.model(), watches)
                    .isEqualTo(expected.get(table.model()));
            for (Field field : table.fields()) {
                if (COMPARED.contains(field.name()) && !records.isEmpty()) {
                    Map<String, String> values = oracle.values(table, field);
                    records.forEach((id, record) -> assertThat(text(record.get(field.name())))
                            .as("%s of %s %s", field.name(), table.model(), id)
                            .isEqualTo(values.get(id)));
                }
            }
            held += records.size();
        }
        return held;
    }

    private static String text(JsonValue value) {
        return value instanceof JsonString text ? text.getString() : Objects.toString(value, null);
    }
}
