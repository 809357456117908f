package io.liverecord.it.harness;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.arquillian.container.spi.client.container.ContainerConfiguration;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.container.spi.client.container.DeploymentException;
import org.jboss.arquillian.container.spi.client.container.LifecycleException;
import org.jboss.arquillian.container.spi.client.protocol.ProtocolDescription;
import org.jboss.arquillian.container.spi.client.protocol.metadata.ProtocolMetaData;
import org.jboss.shrinkwrap.api.Archive;

/**
 * Runs Payara Server for Arquillian, on a copy of its default domain. Payara's own adapter starts the domain as it is,
 * which listens on every interface, forms a cluster and phones home.
 */
public class PayaraServerContainer implements DeployableContainer<PayaraServerContainer.Configuration> {
    private static final Path HOME = Path.of(ServerFiles.property("server.home"), "glassfish");
    private static final String LOOPBACK = "127.0.0.1";

    private Process launcher;

    public static class Configuration implements ContainerConfiguration {
        @Override
        public void validate() {
            // All comes from ServerFiles.
        }
    }

    @Override
    public Class<Configuration> getConfigurationClass() {
        return Configuration.class;
    }

    @Override
    public ProtocolDescription getDefaultProtocol() {
        return new ProtocolDescription("Local");
    }

    @Override
    public void start() throws LifecycleException {
        try {
            copyDomain();
            launcher = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-jar",
                            HOME.resolve("lib/client/appserver-cli.jar").toString(),
                            "start-domain",
                            "--verbose",
                            "--domaindir",
                            ServerFiles.BASE.toString(),
                            "domain1")
                    .redirectErrorStream(true)
                    .redirectOutput(ServerFiles.LOG.toFile())
                    .start();
        } catch (IOException failure) {
            throw new LifecycleException("Payara Server did not start", failure);
        }
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
        await().atMost(Duration.ofMinutes(3))
                .failFast("See " + ServerFiles.LOG, () -> !launcher.isAlive())
                .until(() -> ServerLog.fromStart().text().contains("startup time"));
    }

    @Override
    public void stop() {
        List<ProcessHandle> started = Stream.concat(Stream.of(launcher.toHandle()), launcher.descendants())
                .toList();
        started.forEach(ProcessHandle::destroyForcibly);
        started.forEach(process -> process.onExit().join());
    }

    @Override
    public ProtocolMetaData deploy(Archive<?> archive) throws DeploymentException {
        PayaraAutodeploy.deploy(archive);
        return new ProtocolMetaData();
    }

    @Override
    public void undeploy(Archive<?> archive) throws DeploymentException {
        PayaraAutodeploy.undeploy(archive);
    }

    private static void copyDomain() throws IOException {
        Path stock = HOME.resolve("domains/domain1");
        try (Stream<Path> files = Files.walk(stock)) {
            for (Path file : files.toList()) {
                Files.copy(file, ServerFiles.PAYARA.resolve(stock.relativize(file)));
            }
        }
        Files.createDirectories(ServerFiles.PAYARA.resolve("autodeploy"));
        Path file = ServerFiles.PAYARA.resolve("config/domain.xml");
        String xml = Files.readString(file);
        String jvmOptions = Stream.of(
                        (ServerFiles.property("server.jvm.args") + " -Dimq.hostname=" + LOOPBACK).split(" "))
                .map(option -> "<jvm-options>" + option + "</jvm-options>")
                .reduce("", String::concat);
        xml = replace(xml, "<jvm-options>-Xmx512m</jvm-options>", jvmOptions);
        xml = replace(xml, "address=\"0.0.0.0\"", "address=\"" + LOOPBACK + "\"");
        xml = replace(xml, "<network-listener port=", "<network-listener address=\"" + LOOPBACK + "\" port=");
        xml = replace(xml, "<jmx-connector ", "<jmx-connector enabled=\"false\" ");
        xml = replace(xml, ";AUTO_SERVER=TRUE", "");
        xml = replace(
                xml,
                "<hazelcast-config-specific-configuration></hazelcast-config-specific-configuration>",
                """
                <hazelcast-config-specific-configuration enabled="false"/>
                <phone-home-runtime-configuration enabled="false"/>
                <jms-service type="EMBEDDED" default-jms-host="default_JMS_host">
                  <jms-host name="default_JMS_host" host="%s" port="${JMS_PROVIDER_PORT}" lazy-init="true"/>
                </jms-service>
                """.formatted(LOOPBACK));
        // Payara adds these by itself only along with a jms-service of its own making.
        xml = replace(xml, "</resources>", """
                <connector-connection-pool name="jms-pool" resource-adapter-name="jmsra" steady-pool-size="1"
                    connection-definition-name="jakarta.jms.ConnectionFactory"/>
                <connector-resource pool-name="jms-pool" jndi-name="jms/__defaultConnectionFactory"/>
                <admin-object-resource res-adapter="jmsra" res-type="jakarta.jms.Queue" jndi-name="jms/orders">
                  <property name="Name" value="orders"/>
                </admin-object-resource>
                </resources>
                """);
        xml = replace(
                xml,
                "</server>",
                "<resource-ref ref=\"jms/__defaultConnectionFactory\"/><resource-ref ref=\"jms/orders\"/></server>");
        xml = replace(xml, "\"8080\"", "\"" + ServerFiles.port() + "\"");
        for (String port : List.of("8181", "4848", "3700", "3820", "3920", "7676")) {
            try (ServerSocket free = ServerFiles.freePort()) {
                xml = replace(xml, "\"" + port + "\"", "\"" + free.getLocalPort() + "\"");
            }
        }
        Files.writeString(file, xml);
    }

    /** A version with another domain.xml must not start with a listener left open. */
    private static String replace(String xml, String stock, String ours) {
        if (!xml.contains(stock)) {
            throw new IllegalStateException("Payara Server's domain.xml has no " + stock);
        }
        return xml.replace(stock, ours);
    }
}
