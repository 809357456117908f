package io.liverecord.internal.socket;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.config.Settings;
import io.liverecord.internal.server.standard.StandardServer;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpointConfig.Configurator;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SocketRegistrationTest {
    /** Answers with a name that tells its instances apart. */
    public static class ServersConfigurator extends Configurator {
        @Override
        public String getNegotiatedSubprotocol(List<String> supported, List<String> requested) {
            return toString();
        }
    }

    @Test
    void allHandshakesShareOneSearchForTheServersConfigurator(@TempDir Path server) throws IOException {
        Path services = Files.createDirectories(server.resolve("META-INF/services"));
        Files.writeString(services.resolve(Configurator.class.getName()), ServersConfigurator.class.getName());
        SocketRegistration registration =
                new SocketRegistration(new StandardServer(), "/cable", null, Settings.defaults());
        ClassLoader before = Thread.currentThread().getContextClassLoader();

        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {server.toUri().toURL()}, before)) {
            Thread.currentThread().setContextClassLoader(loader);
            List<String> answers = Stream.generate(() -> registration.config(Session::getUserPrincipal))
                    .limit(3)
                    .map(config -> config.getConfigurator().getNegotiatedSubprotocol(List.of(), List.of()))
                    .toList();

            assertThat(answers).containsOnly(answers.get(0)).allMatch(name -> name.contains("ServersConfigurator"));
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
