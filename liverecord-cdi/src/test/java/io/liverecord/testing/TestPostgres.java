package io.liverecord.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * A real PostgreSQL on loopback. It stops when this JVM ends, even by {@code kill -9}. Its databases sort by ICU's
 * en-US collation, as most production ones do, and not by code point.
 */
public final class TestPostgres implements AutoCloseable {
    public static final String USER = "liverecord";
    public static final String PASSWORD = "liverecord";

    /** Runs its arguments, and signals them when a signal's name arrives on standard input or that closes. */
    private static final String SUPERVISOR =
            "trap '' INT TERM; \"$@\" </dev/null & read signal; kill -${signal:-QUIT} $!; wait";

    private static final boolean ROOT = "root".equals(System.getProperty("user.name"));
    private static TestPostgres shared;

    private final Path bin;
    private final Path folder;
    private final int port;
    private final boolean durable;
    private final AtomicInteger databases = new AtomicInteger();
    private Process supervisor;

    /** An empty database of the server. */
    public record Database(String name, String url) {
        public Connection connect() throws SQLException {
            return DriverManager.getConnection(url, USER, PASSWORD);
        }

        /** The properties that point a persistence unit at this database. */
        public Map<String, Object> jpaProperties() {
            return Map.of(
                    "jakarta.persistence.jdbc.driver", "org.postgresql.Driver",
                    "jakarta.persistence.jdbc.url", url,
                    "jakarta.persistence.jdbc.user", USER,
                    "jakarta.persistence.jdbc.password", PASSWORD);
        }
    }

    /** The server that the tests of this JVM share, started on first use. */
    public static synchronized TestPostgres shared() {
        if (shared == null) {
            shared = create(false);
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }

    /** Starts a server of the caller's own. A durable one syncs commits to disk, as a benchmark needs. */
    public static TestPostgres create(boolean durable) {
        try {
            TestPostgres postgres = new TestPostgres(durable);
            postgres.initialise();
            postgres.start();
            return postgres;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private TestPostgres(boolean durable) throws IOException {
        this.durable = durable;
        bin = PostgresBinaries.bin();
        folder = PostgresBinaries.readableTempDirectory("liverecord-postgres-data");
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
    }

    public int port() {
        return port;
    }

    public Database newDatabase() {
        String name = "test" + databases.incrementAndGet();
        execute("CREATE DATABASE " + name);
        return database(name);
    }

    /** Ends every client connection to the database, and returns when they are gone. */
    public void dropConnections(Database database) {
        execute("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity"
                + " WHERE backend_type = 'client backend' AND datname = '" + database.name() + "'");
    }

    /** Stops and starts on the same port, with the same data. */
    public synchronized void restart() {
        stop();
        start();
    }

    /** Starts a stopped server, and returns when it takes connections. */
    public synchronized void start() {
        if (supervisor != null) {
            return;
        }
        supervisor = launch(
                "sh",
                "-c",
                SUPERVISOR,
                "sh",
                bin.resolve("postgres").toString(),
                "-D",
                "data",
                "-p",
                String.valueOf(port),
                "--listen_addresses=127.0.0.1",
                "--unix_socket_directories=",
                "--max_connections=300",
                "--max_prepared_transactions=50",
                "--fsync=" + durable);
        Instant deadline = Instant.now().plusSeconds(90);
        while (true) {
            try {
                database("postgres").connect().close();
                return;
            } catch (SQLException notYet) {
                if (Instant.now().isAfter(deadline)) {
                    stop();
                    throw new IllegalStateException("PostgreSQL did not start:\n" + log(), notYet);
                }
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
        }
    }

    /** A fast shutdown: open transactions roll back. */
    public synchronized void stop() {
        signal("INT");
    }

    /** An immediate shutdown, from which the next start has to recover. */
    public synchronized void crash() {
        signal("QUIT");
    }

    @Override
    public synchronized void close() {
        crash();
        try {
            PostgresBinaries.delete(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void initialise() throws IOException {
        Path data = Files.createDirectory(folder.resolve("data"));
        Path password = Files.writeString(folder.resolve("password"), PASSWORD);
        if (ROOT) {
            var nobody = folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody");
            Files.setOwner(data, nobody);
            Files.setOwner(password, nobody);
        }
        Process initdb = launch(
                bin.resolve("initdb").toString(),
                "-D",
                "data",
                "-U",
                USER,
                "--pwfile=password",
                "--auth=password",
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=icu",
                "--icu-locale=en-US",
                "--no-sync");
        if (initdb.onExit().join().exitValue() != 0) {
            throw new IOException("initdb failed:\n" + log());
        }
    }

    private Process launch(String... program) {
        List<String> command = new ArrayList<>();
        if (ROOT) {
            // PostgreSQL refuses to run as root.
            command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
        }
        command.addAll(List.of(program));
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

    private void signal(String name) {
        if (supervisor == null) {
            return;
        }
        try (OutputStream input = supervisor.getOutputStream()) {
            input.write((name + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        supervisor.onExit().join();
        supervisor = null;
    }

    private Database database(String name) {
        return new Database(name, "jdbc:postgresql://127.0.0.1:" + port + "/" + name);
    }

    private void execute(String sql) {
        try (Connection connection = database("postgres").connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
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
