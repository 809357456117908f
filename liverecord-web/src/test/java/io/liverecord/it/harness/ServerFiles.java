package io.liverecord.it.harness;

import io.liverecord.it.harness.jdbc.TestDataSource;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.JavaArchive;

/** The folder and the ports of this run's server. */
final class ServerFiles {
    static final String SERVER = property("arquillian.launch");
    static final String DATABASE = property("it.database");
    static final Path ROOT = Path.of(property("root.dir"));
    static final Path BASE = ROOT.resolve("liverecord-web/target/it/" + SERVER + "-" + DATABASE);
    private static final Path LIBERTY = BASE.resolve("servers/liverecord-it");
    static final Path PAYARA = SERVER.equals("payara-server") ? BASE.resolve("domain1") : BASE;
    static final Path LOG =
            switch (SERVER) {
                case "liberty" -> LIBERTY.resolve("logs/messages.log");
                // Payara moves a file named server.log aside as it starts.
                case "payara", "payara-server" -> BASE.resolve("logs/payara.log");
                default -> BASE.resolve("logs/server.log");
            };

    private ServerFiles() {}

    static void prepare() {
        try (ServerSocket http = freePort();
                ServerSocket management = freePort()) {
            System.setProperty("it.base", BASE.toString());
            System.setProperty("it.port", String.valueOf(http.getLocalPort()));
            System.setProperty("it.management.port", String.valueOf(management.getLocalPort()));
            deleteLastRun();
            Files.createDirectories(LOG.getParent());
            switch (SERVER) {
                case "payara" -> preparePayara();
                case "liberty" -> prepareLiberty();
                default -> {}
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static int port() {
        return Integer.parseInt(property("it.port"));
    }

    static List<File> drivers() {
        return List.of(locationOf(org.h2.Driver.class), locationOf(org.postgresql.Driver.class));
    }

    static JavaArchive dataSourceJar() {
        return ShrinkWrap.create(JavaArchive.class, "test-data-source.jar")
                .addPackage(TestDataSource.class.getPackage());
    }

    private static void preparePayara() throws IOException {
        Files.createDirectories(BASE.resolve("autodeploy"));
        // The adapter watches the console for the end of start-up; tests read the file.
        Files.writeString(BASE.resolve("logging.properties"), """
                handlers=java.util.logging.ConsoleHandler,java.util.logging.FileHandler
                java.util.logging.FileHandler.pattern=%s
                java.util.logging.FileHandler.encoding=UTF-8
                java.util.logging.FileHandler.formatter=java.util.logging.SimpleFormatter
                .level=INFO
                """.formatted(LOG));
    }

    private static void prepareLiberty() throws IOException {
        Files.copy(ROOT.resolve("servers/liberty.xml"), LIBERTY.resolve("server.xml"));
        Files.writeString(
                Files.createDirectories(LIBERTY.resolve("configDropins/defaults"))
                        .resolve("jwt.xml"),
                """
                <server>
                  <featureManager><feature>mpJwt-2.1</feature></featureManager>
                  <mpJwt id="tests" issuer="https://issuer.example" ignoreApplicationAuthMethod="false"/>
                  <!-- Liberty starts its JWT service only when it has a key store. -->
                  <keyStore id="defaultKeyStore" password="for-tests"/>
                </server>
                """);
        Files.writeString(LIBERTY.resolve("configDropins/defaults/messaging.xml"), """
                <server>
                  <featureManager>
                    <feature>mdb-4.0</feature><feature>messagingServer-3.0</feature><feature>messagingClient-3.0</feature>
                  </featureManager>
                  <wasJmsEndpoint id="InboundJmsEndpoint" enabled="false"/>
                  <messagingEngine><queue id="orders"/></messagingEngine>
                  <jmsQueue id="orders" jndiName="jms/orders"><properties.wasJms queueName="orders"/></jmsQueue>
                  <jmsActivationSpec id="depot/depot-orders/OrderListener"><properties.wasJms destinationRef="orders"/></jmsActivationSpec>
                </server>
                """);
        Files.createDirectories(LIBERTY.resolve("dropins"));
        Files.writeString(LIBERTY.resolve("bootstrap.properties"), "com.ibm.ws.logging.max.file.size=0\n");
        Path global = Files.createDirectories(LIBERTY.resolve("lib/global"));
        for (File driver : drivers()) {
            Files.copy(driver.toPath(), global.resolve(driver.getName()));
        }
        dataSourceJar()
                .as(ZipExporter.class)
                .exportTo(global.resolve("test-data-source.jar").toFile());
        ShrinkWrap.create(JavaArchive.class)
                .addClass(LoopbackAgent.class)
                .setManifest(new StringAsset("Premain-Class: " + LoopbackAgent.class.getName() + "\n"))
                .as(ZipExporter.class)
                .exportTo(BASE.resolve("loopback-agent.jar").toFile());
    }

    private static void deleteLastRun() throws IOException {
        if (Files.exists(BASE)) {
            try (Stream<Path> files = Files.walk(BASE)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    static ServerSocket freePort() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }

    private static File locationOf(Class<?> type) {
        try {
            return new File(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    static String property(String name) {
        String value = System.getProperty(name);
        if (value == null) {
            throw new IllegalStateException(
                    name + " is not set. Run integration tests with mvn verify -Dit.test=Name.");
        }
        return value;
    }
}
