package io.liverecord.testing;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** Unpacks the PostgreSQL programs from the class path, once per machine and user. */
final class PostgresBinaries {
    private PostgresBinaries() {}

    /** The folder with {@code initdb} and {@code postgres}. */
    static Path bin() throws IOException {
        URL archive = archive();
        // Not under target/: as root we run the server as nobody, who may be unable to read the checkout.
        Path staging = readableTempDirectory("liverecord-postgres-unpack");
        Path home = staging.resolveSibling("liverecord-postgres-" + System.getProperty("user.name") + "-"
                + archive.openConnection().getContentLengthLong());
        try {
            if (!Files.exists(home)) {
                unpack(archive, staging);
                publish(staging, home);
            } else if (!Files.getOwner(home).equals(Files.getOwner(staging))) {
                throw new IOException(home + " belongs to another user, so its programs are not run. Remove it.");
            }
        } finally {
            delete(staging);
        }
        return home.resolve("bin");
    }

    static Path readableTempDirectory(String prefix) throws IOException {
        return Files.setPosixFilePermissions(
                Files.createTempDirectory(prefix), PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    static void delete(Path folder) throws IOException {
        if (!Files.exists(folder)) {
            return;
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    private static URL archive() throws IOException {
        return Stream.of("linux-x86_64", "linux-arm_64", "darwin-x86_64", "darwin-arm_64")
                .map(platform -> PostgresBinaries.class.getResource("/postgres-" + platform + ".txz"))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(
                        () -> new IOException("No PostgreSQL binaries on the class path. Check postgres.platform."));
    }

    private static void unpack(URL archive, Path into) throws IOException {
        try (InputStream packed = new BufferedInputStream(archive.openStream());
                TarArchiveInputStream tar = new TarArchiveInputStream(new XZInputStream(packed))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path target = entry.resolveIn(into);
                Files.createDirectories(entry.isDirectory() ? target : target.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(target, Path.of(entry.getLinkName()));
                    continue;
                }
                if (!entry.isDirectory()) {
                    Files.copy(tar, target);
                }
                Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rwxr-xr-x"));
            }
        }
    }

    private static void publish(Path staging, Path home) throws IOException {
        try {
            Files.move(staging, home, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            boolean anotherBuildWasFirst =
                    Files.exists(home) && Files.getOwner(home).equals(Files.getOwner(staging));
            if (!anotherBuildWasFirst) {
                throw e;
            }
        }
    }
}
