package io.liverecord.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;

/** Fault tests prove nothing unless these faults really happen. */
class TestPostgresTest {
    private final TestPostgres postgres = TestPostgres.shared();
    private final TestPostgres.Database database = postgres.newDatabase();

    @Test
    void sortsByALinguisticCollation() throws SQLException {
        assertThat(ask("SELECT 'a' < 'B' AND lower('É') = 'é'")).isTrue();
    }

    @Test
    void dropsConnections() throws SQLException {
        try (Connection connection = database.connect()) {
            postgres.dropConnections(database);
            assertThat(connection.isValid(5)).isFalse();
        }
    }

    @Test
    void restartEndsConnectionsAndKeepsData() throws SQLException {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE kept AS SELECT true AS flag");
            postgres.restart();
            assertThat(connection.isValid(5)).isFalse();
        }
        assertThat(ask("SELECT flag FROM kept")).isTrue();
    }

    private boolean ask(String sql) throws SQLException {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            return rows.next() && rows.getBoolean(1);
        }
    }
}
