package ${package};

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.liverecord.Where;
import io.liverecord.test.LiveClient;
import io.liverecord.test.LiveRecords;
import jakarta.json.JsonObject;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Map;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(ArquillianExtension.class)
class TodoIT {
    // Arquillian would inject the machine's name, and payara.txt keeps the server on loopback.
    private final URI base = URI.create("http://127.0.0.1:" + System.getProperty("test.port") + "/app/");

    @Deployment(testable = false)
    static WebArchive application() {
        return ShrinkWrap.createFromZipFile(WebArchive.class, new File("target/app.war"));
    }

    @Test
    void aNewTodoArrivesWithoutItsRemark() throws Exception {
        try (LiveClient client = LiveClient.connect(base)) {
            LiveRecords open = client.query("Todo", Where.of("done_eq", false), Map.of("count", false));

            add("{\"title\":\"Buy milk\"}");

            JsonObject todo = open.awaitRecord(each -> each.getString("title").equals("Buy milk"));
            assertFalse(todo.containsKey("remark"));
        }
    }

    private void add(String json) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(base.resolve("live-record/records/Todo"))
                .version(HttpClient.Version.HTTP_1_1)
                .header("Content-Type", "application/json")
                .POST(BodyPublishers.ofString(json))
                .build();
        HttpResponse<String> response = HttpClient.newHttpClient().send(request, BodyHandlers.ofString());
        assertEquals(201, response.statusCode(), response.body());
    }
}
