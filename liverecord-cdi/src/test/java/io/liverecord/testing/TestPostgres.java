package io.liverecord.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A real PostgreSQL on loopback. It stops when this JVM ends, even by {@code kill -9}. Its databases sort by ICU's
 * en-US collation, as most production ones do, and not by code point.
 */
public final class TestPostgres implements AutoCloseable {
    public static final String USER = "liverecord";
    public static final String PASSWORD = "liverecord";

    /** PostgreSQL refuses to run as root. */
    private static final List<String> AS_NOBODY =
            List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups");

    private static TestPostgres shared;

    private final Path bin;
    private final ServerProcess server;
    private final boolean durable;
    private final AtomicInteger databases = new AtomicInteger();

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
        Path folder = PostgresBinaries.readableTempDirectory("liverecord-postgres-data");
        server = new ServerProcess("PostgreSQL", folder, ServerProcess.ROOT ? AS_NOBODY : List.of());
    }

    public int port() {
        return server.port();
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
        List<String> command = List.of(
                bin.resolve("postgres").toString(),
                "-D",
                "data",
                "-p",
                String.valueOf(server.port()),
                "--listen_addresses=127.0.0.1",
                "--unix_socket_directories=",
                "--max_connections=300",
                "--max_prepared_transactions=50",
                "--fsync=" + durable);
        server.start(command, "QUIT", database("postgres").url());
    }

    /** A fast shutdown: open transactions roll back. */
    public synchronized void stop() {
        server.signal("INT");
    }

    /** An immediate shutdown, from which the next start has to recover. */
    public synchronized void crash() {
        server.signal("QUIT");
    }

    @Override
    public synchronized void close() {
        crash();
        server.deleteFolder();
    }

    private void initialise() throws IOException {
        Path folder = server.folder();
        Path data = Files.createDirectory(folder.resolve("data"));
        Path password = Files.writeString(folder.resolve("password"), PASSWORD);
        if (ServerProcess.ROOT) {
            var nobody = folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody");
            Files.setOwner(data, nobody);
            Files.setOwner(password, nobody);
        }
        server.run(List.of(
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
                "--no-sync"));
    }

    private Database database(String name) {
        return new Database(name, "jdbc:postgresql://127.0.0.1:" + server.port() + "/" + name);
    }

    private void execute(String sql) {
        try (Connection connection = database("postgres").connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
