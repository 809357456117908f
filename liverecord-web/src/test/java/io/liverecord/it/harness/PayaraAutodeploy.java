package io.liverecord.it.harness;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jboss.arquillian.container.spi.client.container.DeploymentException;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;

/** Deploys to a running Payara through its autodeploy folder, where it answers with marker files. */
final class PayaraAutodeploy {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private PayaraAutodeploy() {}

    static void deploy(Archive<?> archive) throws DeploymentException {
        Path complete = ServerFiles.BASE.resolve(archive.getName());
        archive.as(ZipExporter.class).exportTo(complete.toFile(), true);
        try {
            Files.deleteIfExists(file(archive, "_deployFailed"));
            Files.move(complete, file(archive, ""));
        } catch (IOException e) {
            throw new DeploymentException("Could not place " + archive.getName(), e);
        }
        await().atMost(PATIENCE).until(() -> has(archive, "_deployed") || has(archive, "_deployFailed"));
        if (!has(archive, "_deployed")) {
            throw new DeploymentException("Payara refused " + archive.getName());
        }
    }

    static void undeploy(Archive<?> archive) throws DeploymentException {
        try {
            Files.delete(file(archive, ""));
        } catch (IOException e) {
            throw new DeploymentException("Could not remove " + archive.getName(), e);
        }
        await().atMost(PATIENCE).until(() -> !has(archive, "_deployed"));
    }

    private static boolean has(Archive<?> archive, String marker) {
        return Files.exists(file(archive, marker));
    }

    private static Path file(Archive<?> archive, String suffix) {
        return ServerFiles.PAYARA.resolve("autodeploy").resolve(archive.getName() + suffix);
    }
}
