package io.liverecord.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.testing.Dbms;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** A database as its administrator sees it. One of H2 lives until this is closed. */
record Database(String url, Connection connection) implements AutoCloseable {
    static Database at(String url) throws SQLException {
        return new Database(url, Dbms.connectForScripts(url));
    }

    static String script(String resource) {
        try (InputStream script = Database.class.getResourceAsStream(resource)) {
            return new String(script.readAllBytes(), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Each row as its values in lower case, joined by spaces. */
    List<String> run(String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            if (statement.execute(sql)) {
                ResultSet result = statement.getResultSet();
                while (result.next()) {
                    StringJoiner row = new StringJoiner(" ");
                    for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                        row.add(result.getString(column));
                    }
                    rows.add(row.toString().toLowerCase(Locale.ROOT));
                }
            }
        }
        return rows;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
