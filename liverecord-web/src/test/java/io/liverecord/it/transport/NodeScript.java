package io.liverecord.it.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestJson;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** A script of src/test/js that takes the socket's address, and reads and writes a JSON object on each line. */
final class NodeScript implements AutoCloseable {
    private final Process process;
    private final PrintStream input;
    private final List<String> output = new CopyOnWriteArrayList<>();

    NodeScript(String name, URI contextRoot, String argument) {
        Path script = Path.of(System.getProperty("root.dir"), "liverecord-web/src/test/js", name);
        String address = contextRoot.resolve("live-record/cable").toString().replaceFirst("^http", "ws");
        try {
            process = new ProcessBuilder("node", script.toString(), address, argument)
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        input = new PrintStream(process.getOutputStream(), true, UTF_8);
        new Thread(() -> process.inputReader(UTF_8).lines().forEach(output::add)).start();
    }

    void write(Object line) {
        input.println(TestJson.text(line));
    }

    List<JsonObject> lines() {
        return output.stream()
                .filter(line -> line.startsWith("{\""))
                .map(line -> TestJson.parse(line).asJsonObject())
                .toList();
    }

    void awaitUntil(Predicate<List<JsonObject>> condition) {
        // The stock client takes up to 18 s to come back, and longer after a failed try.
        await().atMost(OnServer.PATIENCE.multipliedBy(2))
                .failFast(() -> assertThat(process.isAlive()).as("%s", output).isTrue())
                .untilAsserted(() ->
                        assertThat(condition.test(lines())).as("%s", output).isTrue());
    }

    /** The scripts end with their input. */
    @Override
    public void close() {
        input.close();
        process.onExit().join();
    }
}
