package io.liverecord.internal.persistence;

import io.liverecord.internal.orm.OrmSessions;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.tables.LogTableNames;
import io.liverecord.internal.tenant.ThreadTenant;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SQL in an entity manager's transaction that the provider does not see, so that it neither flushes nor evicts. */
public final class Jdbc {
    private final EntityManager manager;
    private final OrmSessions provider;

    public Jdbc(EntityManager manager) {
        this.manager = manager;
        this.provider = Orms.of(manager).sessions();
    }

    public interface Work<T> {
        T run(Connection connection) throws SQLException;
    }

    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** A connection of the unit's data source. Call it outside a transaction, and close what it returns. */
    public static Connection connect(EntityManagerFactory factory) throws SQLException {
        try (EntityManager manager = ThreadTenant.call(null, factory::createEntityManager)) {
            return Orms.of(manager).sessions().connect(manager);
        }
    }

    /** The SQL state behind a failure, or the empty string. */
    public static String state(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql && sql.getSQLState() != null) {
                return sql.getSQLState();
            }
        }
        return "";
    }

    /** The connection is valid only during the call. */
    public <T> T with(Work<T> work) {
        return provider.withConnection(manager, connection -> {
            try {
                return work.run(connection);
            } catch (SQLException failure) {
                throw new PersistenceException(failure);
            }
        });
    }

    /** The count of the last statement. PostgreSQL takes several, separated by semicolons, in one round trip. */
    public int update(String sql, @Nullable Object... parameters) {
        return with(connection -> {
            try (PreparedStatement statement = prepare(connection, sql)) {
                bind(statement, parameters).execute();
                int count = 0;
                for (int next = statement.getUpdateCount(); next >= 0; next = statement.getUpdateCount()) {
                    count = next;
                    statement.getMoreResults();
                }
                return count;
            }
        });
    }

    /** The rows of the first statement that has any columns. */
    public <T> List<T> query(String sql, RowReader<T> reader, @Nullable Object... parameters) {
        return with(connection -> {
            try (PreparedStatement statement = prepare(connection, sql)) {
                boolean isQuery = bind(statement, parameters).execute();
                while (!isQuery && statement.getUpdateCount() >= 0) {
                    isQuery = statement.getMoreResults();
                }
                return rows(statement, reader);
            }
        });
    }

    private PreparedStatement prepare(Connection connection, String sql) throws SQLException {
        return connection.prepareStatement(LogTableNames.adapt(sql, manager.getMetamodel(), connection));
    }

    private static <T> List<T> rows(Statement statement, RowReader<T> reader) throws SQLException {
        try (ResultSet result = statement.getResultSet()) {
            List<T> rows = new ArrayList<>();
            while (result.next()) {
                rows.add(reader.read(result));
            }
            return rows;
        }
    }

    private static PreparedStatement bind(PreparedStatement statement, @Nullable Object[] parameters)
            throws SQLException {
        for (int i = 0; i < parameters.length; i++) {
            if (parameters[i] == null) {
                statement.setNull(i + 1, Types.VARCHAR);
            } else {
                statement.setObject(i + 1, parameters[i]);
            }
        }
        return statement;
    }
}
