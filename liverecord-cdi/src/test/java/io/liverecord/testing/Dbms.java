package io.liverecord.testing;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/**
 * The databases that tests run on, and the SQL that tests must write differently for each. A run uses those that the
 * build brings along, or else the ones that {@code -Ddbms=mariadb} names.
 */
public enum Dbms {
    H2,
    POSTGRESQL,
    MARIADB;

    /** The tag of the tests that every database must pass. */
    public static final String CONTRACT = "contract";

    public boolean isSelected() {
        return List.of(System.getProperty("dbms", "h2,postgresql").split(",", -1)).stream()
                .map(name -> valueOf(name.strip().toUpperCase(Locale.ROOT)))
                .toList()
                .contains(this);
    }

    /** The folder of its scripts. */
    public String folder() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The URL of a new, empty database. One of H2 lasts as long as a connection to it. */
    public String newDatabase() {
        return switch (this) {
            case H2 -> "jdbc:h2:mem:" + UUID.randomUUID() + ";MODE=LEGACY;LOCK_TIMEOUT=10000";
            case POSTGRESQL -> TestPostgres.shared().newDatabase().url();
            case MARIADB -> TestMariaDb.shared().newDatabase();
        };
    }

    /** With the driver's defaults, as an application connects. */
    public static Connection connect(String url) throws SQLException {
        return DriverManager.getConnection(url, TestPostgres.USER, TestPostgres.PASSWORD);
    }

    /** For a test's own SQL, which may hold several statements, and joins texts with {@code ||}. */
    public static Connection connectForScripts(String url) throws SQLException {
        if (!url.startsWith("jdbc:mariadb:")) {
            return connect(url);
        }
        Connection connection = connect(url + (url.contains("?") ? "&" : "?") + "allowMultiQueries=true");
        try (Statement statement = connection.createStatement()) {
            statement.execute("SET sql_mode = CONCAT(@@sql_mode, ',PIPES_AS_CONCAT,NO_BACKSLASH_ESCAPES')");
        }
        return connection;
    }

    /** A table with the column {@code n}. */
    public String numbers(int first, int last) {
        return switch (this) {
            case H2 -> "SYSTEM_RANGE(" + first + ", " + last + ") numbers (n)";
            case POSTGRESQL -> "generate_series(" + first + ", " + last + ") numbers (n)";
            case MARIADB ->
                "(SELECT CAST(seq AS SIGNED) AS n FROM seq_" + first + "_to_" + last + " WHERE " + first + " <= " + last
                        + ") numbers";
        };
    }

    /** What follows the columns of a SELECT whose row never comes. */
    public String never() {
        return switch (this) {
            case H2 -> "FROM SYSTEM_RANGE(1, 1000000000000) WHERE MOD(X, 2) > 5";
            case POSTGRESQL -> "FROM pg_sleep(600)";
            case MARIADB -> "FROM seq_1_to_100000 WHERE SLEEP(0.05) > 5";
        };
    }

    /** Selects the connection's limit for a statement, which is 0 if it has none. */
    public String statementLimit() {
        return switch (this) {
            case H2 -> "SELECT SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'QUERY_TIMEOUT'";
            case POSTGRESQL -> "SHOW statement_timeout";
            case MARIADB -> "SELECT CEILING(@@max_statement_time)";
        };
    }

    /** A statement that ends the connection that runs it. */
    public String endOwnConnection() {
        return switch (this) {
            case H2 -> "SELECT CAST(ABORT_SESSION(SESSION_ID()) AS int)";
            case POSTGRESQL -> "SELECT pg_terminate_backend(pg_backend_pid())::int";
            case MARIADB -> "KILL CONNECTION CONNECTION_ID()";
        };
    }
}
