package io.liverecord.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;

/** What the server has logged since some moment. */
public final class ServerLog {
    private final long start;

    private ServerLog(long start) {
        this.start = start;
    }

    public static ServerLog fromNow() {
        return new ServerLog(ServerFiles.LOG.toFile().length());
    }

    public static ServerLog fromStart() {
        return new ServerLog(0);
    }

    public String text() {
        if (!Files.exists(ServerFiles.LOG)) {
            return "";
        }
        try (InputStream log = Files.newInputStream(ServerFiles.LOG)) {
            log.skipNBytes(start);
            return new String(log.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
