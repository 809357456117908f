package io.liverecord.it.feeds;

import static io.liverecord.it.feeds.Steps.ROLL_BACK;
import static io.liverecord.it.feeds.Steps.add;
import static io.liverecord.it.feeds.Steps.commit;
import static io.liverecord.it.feeds.Steps.edit;
import static io.liverecord.it.feeds.Steps.list;
import static io.liverecord.it.feeds.Steps.newId;
import static io.liverecord.it.feeds.Steps.remove;
import static io.liverecord.it.feeds.Steps.say;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.app.feeds.Todo;
import io.liverecord.it.extra.feeds.ListAdapter;
import io.liverecord.it.extra.feeds.Stray;
import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import io.liverecord.it.harness.DeploymentFailure;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ModelFeedsIT extends OnServer {
    private final int list = newId();
    private final int first = newId();
    private final int second = newId();
    private final int third = newId();
    private final String id = "{\"channel\":\"TodoListChannel\",\"id\":" + list + "}";

    @Test
    void eachViewerGetsOneMessageWithWhatItMaySee() {
        Caller eve = app().as("eve");
        commit(eve, list(list, "a"), add(first, list, "open"), add(second, list, "draft"), edit(second, "draft", true));
        CableSocket anonymous = watch(app().anonymous());
        CableSocket admin = watch(app().as("root", "admin"));

        commit(eve, remove(first), remove(second), add(third, list, "new"), edit(third, "secret", "pin"));

        assertThat(message(anonymous, 1)).hasToString("""
                {"type":"server_event/MODEL_UPDATES","payload":{"creates":{"Todo":{"%d":{"id":%<d,"title":"new"}}},\
                "updates":{},"deletes":{"Todo":{"%d":{}}}}}""".formatted(third, first));
        assertThat(ids(message(admin, 1), "deletes")).containsExactlyInAnyOrder(first, second);
        assertThat(message(admin, 1).toString()).contains("\"secret\":\"pin\"");
    }

    @Test
    void aBatchIsOneMessageWithoutWhatRolledBack() {
        Caller eve = app().as("eve");
        commit(eve, list(list, "a"));
        CableSocket socket = watch(eve);

        eve.post("api/feeds?batch=true", threeTransactions()).ok();
        assertThat(ids(message(socket, 1), "creates")).containsExactlyInAnyOrder(first, third);

        eve.post("api/feeds", List.of(List.of(remove(first)), List.of(remove(third))))
                .ok();
        assertThat(ids(message(socket, 2), "deletes")).containsExactly(first);
        assertThat(ids(message(socket, 3), "deletes")).containsExactly(third);
    }

    @Test
    void stoppingTheStreamStopsItsFeed() {
        Caller eve = app().as("eve");
        commit(eve, list(list, "a"));
        CableSocket muted = watch(eve);
        CableSocket other = watch(eve);
        muted.perform(id, Map.of("action", "mute"));
        muted.awaitUntil(frames -> muted.messages(id).size() == 1);

        commit(eve, add(first, list, "a"));
        message(other, 1);
        muted.perform(id, Map.of("action", "mute"));
        muted.awaitUntil(frames -> muted.messages(id).size() >= 2);
        assertThat(muted.messages(id)).map(JsonValue::toString).containsExactly("\"muted\"", "\"muted\"");
    }

    @Test
    void requestsAreBatchesWithActorsAndAnAdapterGetsThemToo() {
        TestWar war = TestWar.named("feeds")
                .packageOf(Todo.class)
                .classes(ListAdapter.class)
                .setting("liverecord.feeds.batch", "request")
                .setting("liverecord.feeds.actor", true);
        try (TestApp app = deploy(war)) {
            Caller eve = app.as("eve");
            await().until(() -> eve.get("api/pushed").body().contains("selected"));
            commit(eve, list(list, "pushed"));
            await().until(() -> pushed(eve).size() == 1);
            assertThat(pushed(eve).get(0)).contains("\"creates\":{\"TodoList\":");
            CableSocket socket = watch(app.as("joe"));

            eve.post("api/feeds", threeTransactions()).ok();
            assertThat(ids(message(socket, 1), "creates")).containsExactlyInAnyOrder(first, third);
            assertThat(message(socket, 1).getString("actor_id")).isEqualTo("eve");

            socket.perform(id, Map.of("action", "edit", "id", first, "title", "by socket", "secret", "pin"));
            assertThat(message(socket, 2).getString("actor_id")).isEqualTo("joe");

            commit(eve, say(list, "never"), ROLL_BACK);
            commit(eve, say(list, "fail"), say(list, "last"));
            await().until(() -> pushed(eve).contains("out \"last\""));
            assertThat(pushed(eve).subList(1, pushed(eve).size()))
                    .containsExactly("out " + message(socket, 1), "out " + message(socket, 2), "out \"last\"");
        }
    }

    @Test
    void aWrongAnnotationFailsTheDeployment() {
        assertThatThrownBy(() ->
                        deploy(TestWar.named("stray").classes(Stray.class)).close())
                .isInstanceOf(DeploymentFailure.class)
                .hasMessageContaining("which is not a channel");
    }

    private List<?> threeTransactions() {
        return List.of(
                List.of(add(first, list, "a")),
                List.of(add(second, list, "b"), ROLL_BACK),
                List.of(add(third, list, "c")));
    }

    private CableSocket watch(Caller caller) {
        CableSocket socket = caller.cable();
        socket.subscribe(id);
        return socket;
    }

    private JsonObject message(CableSocket socket, int nth) {
        socket.awaitUntil(frames -> socket.messages(id).size() >= nth);
        return socket.messages(id).get(nth - 1).asJsonObject();
    }

    private static List<Integer> ids(JsonObject message, String section) {
        return message.getValue("/payload/" + section + "/Todo").asJsonObject().keySet().stream()
                .map(Integer::valueOf)
                .toList();
    }

    private static List<String> pushed(Caller caller) {
        return caller.get("api/pushed")
                .body()
                .lines()
                .filter(line -> line.startsWith("out "))
                .toList();
    }
}
