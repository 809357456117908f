package io.liverecord.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * The MariaDB that is installed on this machine, as a throwaway server on loopback. Its databases have Debian's default
 * collation, which ignores case, accents and trailing spaces.
 */
public final class TestMariaDb implements AutoCloseable {
    private static final int NO_SUCH_CONNECTION = 1094;
    private static TestMariaDb shared;

    private final ServerProcess server;
    private final List<String> options = new ArrayList<>();
    private final AtomicInteger databases = new AtomicInteger();

    /** The server that the tests of this JVM share, started on first use. */
    public static synchronized TestMariaDb shared() {
        if (!Dbms.MARIADB.isSelected()) {
            throw new IllegalStateException("A test asks for MariaDB without -Ddbms=mariadb. Take its parameters from"
                    + " Stack.selected() or Setup.selected(), and not from every constant.");
        }
        if (shared == null) {
            // The providers spell a table's name in different cases, and one test's SQL serves both.
            shared = create("--lower-case-table-names=1");
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }

    /** Starts a server of the caller's own. */
    public static TestMariaDb create(String... serverOptions) {
        try {
            TestMariaDb mariaDb = new TestMariaDb(List.of(serverOptions));
            mariaDb.initialise();
            mariaDb.start();
            return mariaDb;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private TestMariaDb(List<String> serverOptions) throws IOException {
        server = new ServerProcess("MariaDB", Files.createTempDirectory("liverecord-mariadb"), List.of());
        options.addAll(List.of(
                "--no-defaults",
                "--datadir=" + server.folder().resolve("data"),
                "--innodb-log-file-size=32M",
                // A commit reaches the operating system, so it outlasts a killed server without waiting for the disk.
                "--innodb-flush-log-at-trx-commit=2",
                "--character-set-server=utf8mb4"));
        if (ServerProcess.ROOT) {
            options.add("--user=root");
        }
        options.addAll(serverOptions);
    }

    /** The URL of a new, empty database. */
    public String newDatabase() {
        String name = "test" + databases.incrementAndGet();
        try (Connection connection = Dbms.connect(url(""));
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE DATABASE " + name);
            return url(name);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Ends every connection to one of the databases. */
    public void dropConnections(String url) {
        String name = url.substring(url.lastIndexOf('/') + 1);
        try (Connection connection = Dbms.connect(url(""));
                Statement list = connection.createStatement();
                ResultSet ids =
                        list.executeQuery("SELECT id FROM information_schema.processlist WHERE db = '" + name + "'")) {
            while (ids.next()) {
                kill(connection, ids.getLong(1));
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Starts a stopped server, and returns when it takes connections. */
    public void start() {
        List<String> command = command("mariadbd");
        command.addAll(List.of(
                "--bind-address=127.0.0.1",
                "--port=" + server.port(),
                "--socket=socket",
                "--skip-name-resolve",
                "--max-connections=300",
                "--init-file=" + server.folder().resolve("account.sql")));
        server.start(command, "KILL", url(""));
    }

    /** A shutdown in which open transactions roll back. */
    public void stop() {
        server.signal("TERM");
    }

    /** An immediate end, from which the next start has to recover. */
    public void crash() {
        server.signal("KILL");
    }

    @Override
    public void close() {
        crash();
        server.deleteFolder();
    }

    private void initialise() throws IOException {
        Files.writeString(
                server.folder().resolve("account.sql"),
                "GRANT ALL ON *.* TO '" + TestPostgres.USER + "'@'127.0.0.1' IDENTIFIED BY '" + TestPostgres.PASSWORD
                        + "' WITH GRANT OPTION;\n");
        List<String> command = command("mariadb-install-db");
        command.addAll(List.of("--skip-test-db", "--skip-name-resolve"));
        server.run(command);
    }

    private List<String> command(String program) {
        Path found = Stream.concat(
                        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1)), Stream.of("/usr/sbin"))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(program + " is not on the path. Install MariaDB 10.11 or"
                        + " later; on Debian, the packages mariadb-server-core and mariadb-client-core."));
        List<String> command = new ArrayList<>(List.of(found.toString()));
        command.addAll(options);
        return command;
    }

    private String url(String database) {
        return "jdbc:mariadb://127.0.0.1:" + server.port() + "/" + database;
    }

    private static void kill(Connection connection, long id) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("KILL CONNECTION " + id);
        } catch (SQLException e) {
            if (e.getErrorCode() != NO_SUCH_CONNECTION) {
                throw e;
            }
        }
    }
}
