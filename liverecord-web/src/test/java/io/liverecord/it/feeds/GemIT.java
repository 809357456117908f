package io.liverecord.it.feeds;

import static io.liverecord.it.feeds.Steps.add;
import static io.liverecord.it.feeds.Steps.commit;
import static io.liverecord.it.feeds.Steps.edit;
import static io.liverecord.it.feeds.Steps.list;
import static io.liverecord.it.feeds.Steps.newId;
import static io.liverecord.it.feeds.Steps.remove;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.transport.StockClient;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The gem's three channels, through the unmodified {@code @rails/actioncable}. JSON here has single quotes. */
class GemIT extends OnServer {
    private static final String P = "Publications";
    private static final String A = "Autoloads";

    private final Caller writer = app().as("eve");
    private final int first = newId();
    private final int second = newId();
    private final int third = newId();
    private final int fourth = newId();

    /** Starts the titles of this test, whose table others share. */
    private final String tag = "gem" + first + "-";

    private final StockClient client = new StockClient(
            app().base(),
            Map.of("Authorization", "Basic " + Base64.getEncoder().encodeToString("bob:".getBytes(UTF_8))));

    @AfterEach
    void stop() {
        client.close();
    }

    @Test
    void aRecordLoadsChangesAndIsDeleted() {
        commit(writer, add(first, 0, tag + "a"));
        String changes = connected(changes("'" + first + "'"));
        String publications = connected(matches(P, mine()));
        String autoloads = connected(matches(A, mine()));

        client.perform(changes, "sync_record", Map.of("model_name", "Todo", "record_id", first));
        assertThat(received(changes, 1)).containsExactly(row("update", first, "a"));

        commit(writer, edit(first, "title", tag + "b"));
        received(changes, 2);
        commit(writer, edit(first, "secret", "pin"), add(second, 0, tag + "marker"));
        received(publications, 1);
        commit(writer, remove(first));
        assertThat(received(changes, 3)).endsWith(row("update", first, "b"), "{'action':'destroy'}");

        commit(writer, add(third, 0, tag + "marker"));
        assertThat(received(publications, 2))
                .containsExactly(row("create", second, "marker"), row("create", third, "marker"));
        assertThat(received(autoloads, 3))
                .containsExactly(
                        row("createOrUpdate", first, "b"),
                        row("createOrUpdate", second, "marker"),
                        row("createOrUpdate", third, "marker"));
    }

    @Test
    void aRecordThatNeverExistedIsDestroyed() {
        assertThat(received(connected(changes(first)), 1)).containsExactly("{'action':'destroy'}");
    }

    @Test
    void onlyVisibleMatchesOfTheModelArrive() {
        String publications = connected(matches(P, mine()));
        String autoloads = connected(matches(A, mine()));
        String lists = connected(id("'channel':'LiveRecord::PublicationsChannel','model_name':'TodoList'"));

        commit(writer, add(first, 0, "no match"), add(second, 0, tag + "draft"), edit(second, "draft", true));
        commit(writer, add(third, 0, tag + "a"));
        received(publications, 1);
        commit(writer, list(third, tag + "same id"));
        assertThat(received(lists, 1).get(0)).contains("'create'", "same id");
        commit(writer, edit(first, "title", tag + "now"));
        received(autoloads, 2);
        commit(writer, add(fourth, 0, tag + "b"));

        assertThat(received(publications, 2)).containsExactly(row("create", third, "a"), row("create", fourth, "b"));
        assertThat(received(autoloads, 3))
                .containsExactly(
                        row("createOrUpdate", third, "a"),
                        row("createOrUpdate", first, "now"),
                        row("createOrUpdate", fourth, "b"));
    }

    @Test
    void aReloadSendsVisibleMatchesAndThenTheirIds() {
        commit(
                writer,
                add(first, 0, tag + "a"),
                add(second, 0, tag + "b"),
                add(third, 0, tag + "draft"),
                edit(third, "draft", true));
        String done = "{'action':'afterReload','recordIds':[" + first + "]}";
        for (String predicate : List.of("not_eq", "not_in", "does_not_match")) {
            Map<String, String> where = Map.of("title_start", tag, "title_" + predicate, tag + "b");
            String text = mine() + ",'title_" + predicate + "':'" + tag + "b'";
            Map.of(P, "create", A, "createOrUpdate").forEach((channel, action) -> {
                String id = connected(matches(channel, text));
                client.perform(id, "sync_records", Map.of("model_name", "Todo", "where", where));
                assertThat(received(id, 2)).containsExactly(row(action, first, "a"), done);
            });
        }
    }

    @Test
    void aReconnectGetsWhatItMissedAndNoCreateForWhatItHolds() {
        commit(writer, add(first, 0, tag + "a"), add(second, 0, tag + "a"));
        String left = Instant.now().toString();
        commit(writer, edit(first, "title", tag + "b"), remove(second), add(third, 0, tag + "c"));

        String held = connected(changes(first));
        String deleted = connected(changes(second));
        String publications = connected(matches(P, mine()));
        String autoloads = connected(matches(A, mine()));
        client.perform(held, "sync_record", Map.of("model_name", "Todo", "record_id", first, "stale_since", left));
        Map<String, ?> stale = Map.of("model_name", "Todo", "where", Map.of("title_start", tag), "stale_since", left);
        client.perform(publications, "sync_records", stale);
        client.perform(autoloads, "sync_records", stale);

        assertThat(received(held, 1)).containsExactly(row("update", first, "b"));
        assertThat(received(deleted, 1)).containsExactly("{'action':'destroy'}");
        received(publications, 1);
        received(autoloads, 2);
        commit(writer, add(fourth, 0, tag + "d"));
        assertThat(received(publications, 2)).containsExactly(row("create", third, "c"), row("create", fourth, "d"));
        assertThat(received(autoloads, 3))
                .containsExactlyInAnyOrder(
                        row("createOrUpdate", first, "b"),
                        row("createOrUpdate", third, "c"),
                        row("createOrUpdate", fourth, "d"));
    }

    @Test
    void aRefusalIsAnErrorAndThenARejection() {
        commit(writer, add(first, 0, tag + "a"), edit(first, "draft", true), add(second, 0, tag + "a"));
        assertRefused(client, changes(first), "forbidden");
        assertRefused(client, matches(A, "'secret_eq':'pin'"), "forbidden");
        assertRefused(client, matches(P, "'titel_eq':'a'"), "bad_request");
        assertRefused(client, changes("[1]"), "bad_request");
        for (String channel : List.of("Changes", P, A)) {
            String unknown = "'channel':'LiveRecord::" + channel + "Channel','model_name':'Nothing','record_id':1";
            assertRefused(client, id(unknown), "bad_request");
        }
        try (StockClient anonymous = new StockClient(app().base(), Map.of())) {
            assertRefused(anonymous, matches(P, ""), "forbidden");
            assertRefused(anonymous, matches(A, ""), "forbidden");
        }

        String revoked = connected(changes(second));
        commit(writer, edit(second, "draft", true));
        client.await(revoked, "rejected", 1);
        assertThat(received(revoked, 1)).singleElement().asString().startsWith("{'error':{'code':'forbidden'");
    }

    private static void assertRefused(StockClient client, String id, String code) {
        client.subscribe(id);
        client.await(id, "rejected", 1);
        assertThat(client.calls(id, "connected")).isEmpty();
        // The stock client forgets a rejected subscription, so an error that it heard came first.
        assertThat(client.calls(id, "received"))
                .map(message -> message.asJsonObject().getJsonObject("error").getString("code"))
                .containsExactly(code);
    }

    private String connected(String id) {
        client.subscribe(id);
        client.await(id, "connected", 1);
        return id;
    }

    private List<String> received(String id, int atLeast) {
        client.await(id, "received", atLeast);
        return client.calls(id, "received").stream()
                .map(message -> message.toString().replace('"', '\''))
                .toList();
    }

    private String mine() {
        return "'title_start':'" + tag + "'";
    }

    private String row(String action, int id, String title) {
        return "{'action':'" + action + "','attributes':{'id':" + id + ",'title':'" + tag + title + "'}}";
    }

    private static String changes(Object recordId) {
        return id("'channel':'LiveRecord::ChangesChannel','model_name':'Todo','record_id':" + recordId);
    }

    private static String matches(String channel, String where) {
        return id("'channel':'LiveRecord::" + channel + "Channel','model_name':'Todo','where':{" + where + "}");
    }

    private static String id(String fields) {
        return "{" + fields.replace('\'', '"') + "}";
    }
}
