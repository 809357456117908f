package io.liverecord.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A database server with a folder and a port of its own. It stops when this JVM ends, even by {@code kill -9}. */
final class ServerProcess {
    static final boolean ROOT = "root".equals(System.getProperty("user.name"));

    /** Runs its arguments, and signals them when a signal's name arrives on standard input, or with $0 when that closes. */
    private static final String SUPERVISOR =
            "trap '' INT TERM; \"$@\" </dev/null & read signal; kill -${signal:-$0} $!; wait";

    private final String name;
    private final Path folder;
    private final List<String> prefix;
    private final int port;
    private Process supervisor;

    /** @param prefix goes before each command */
    ServerProcess(String name, Path folder, List<String> prefix) throws IOException {
        this.name = name;
        this.folder = folder;
        this.prefix = prefix;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
    }

    Path folder() {
        return folder;
    }

    int port() {
        return port;
    }

    /** Runs a program in the folder to its end. */
    void run(List<String> program) throws IOException {
        if (launch(program).onExit().join().exitValue() != 0) {
            throw new IOException(program.get(0) + " failed:\n" + log());
        }
    }

    /**
     * Starts the server unless it runs, and returns when the URL takes connections.
     *
     * @param lastSignal ends the server at once
     */
    synchronized void start(List<String> program, String lastSignal, String url) {
        if (supervisor != null) {
            return;
        }
        List<String> supervised = new ArrayList<>(List.of("sh", "-c", SUPERVISOR, lastSignal));
        supervised.addAll(program);
        supervisor = launch(supervised);
        Instant deadline = Instant.now().plusSeconds(90);
        while (true) {
            try {
                Dbms.connect(url).close();
                return;
            } catch (SQLException notYet) {
                if (Instant.now().isAfter(deadline)) {
                    signal(lastSignal);
                    throw new IllegalStateException(name + " did not start:\n" + log(), notYet);
                }
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
        }
    }

    /** Returns when the server has ended. */
    synchronized void signal(String signal) {
        if (supervisor == null) {
            return;
        }
        try (OutputStream input = supervisor.getOutputStream()) {
            input.write((signal + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        supervisor.onExit().join();
        supervisor = null;
    }

    void deleteFolder() {
        try {
            PostgresBinaries.delete(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Process launch(List<String> program) {
        List<String> command = new ArrayList<>(prefix);
        command.addAll(program);
        try {
            return new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(
                            folder.resolve("log").toFile()))
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String log() {
        try {
            return Files.readString(folder.resolve("log"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
