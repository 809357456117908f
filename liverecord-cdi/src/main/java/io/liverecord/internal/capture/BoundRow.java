package io.liverecord.internal.capture;

import io.liverecord.internal.vendors.Databases;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The values that a provider is about to bind to one statement, by column, and the connection that it will use. */
public final class BoundRow {
    /** Binds a value as the provider would, so that a query finds the rows that the provider's statement will. */
    public interface Binder {
        void bind(PreparedStatement statement, int position) throws SQLException;
    }

    private record Bound(@Nullable Object value, Binder binder) {}

    private final Map<String, Bound> byColumn = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Supplier<Connection> connection;

    public BoundRow(Supplier<Connection> connection) {
        this.connection = connection;
    }

    public void put(String column, @Nullable Object value, Binder binder) {
        byColumn.put(column, new Bound(value, binder));
    }

    public boolean isEmpty() {
        return byColumn.isEmpty();
    }

    boolean hasAny(Collection<String> columns) {
        return columns.stream().anyMatch(byColumn::containsKey);
    }

    /** Whether each of these columns has a value other than null. */
    public boolean hasValues(List<String> columns) {
        return values(columns).stream().allMatch(Objects::nonNull);
    }

    public List<@Nullable Object> values(List<String> columns) {
        List<@Nullable Object> values = new ArrayList<>();
        for (String column : columns) {
            Bound bound = byColumn.get(column);
            values.add(bound == null ? null : bound.value());
        }
        return values;
    }

    boolean ignoresCase() {
        return Databases.comparisonsOf(connection.get()).ignoresCaseByDefault();
    }

    /** Reads and locks the rows that have this row's values in the columns {@code matched}. */
    public List<List<@Nullable Object>> select(List<String> wanted, String table, List<String> matched) {
        String sql = "SELECT " + String.join(", ", wanted) + " FROM " + table + " WHERE "
                + String.join(" = ? AND ", matched) + " = ? FOR UPDATE";
        try (PreparedStatement statement = connection.get().prepareStatement(sql)) {
            for (int i = 0; i < matched.size(); i++) {
                Objects.requireNonNull(byColumn.get(matched.get(i))).binder().bind(statement, i + 1);
            }
            try (ResultSet result = statement.executeQuery()) {
                List<List<@Nullable Object>> rows = new ArrayList<>();
                while (result.next()) {
                    List<@Nullable Object> row = new ArrayList<>();
                    for (int column = 1; column <= wanted.size(); column++) {
                        row.add(result.getObject(column));
                    }
                    rows.add(row);
                }
                return rows;
            }
        } catch (SQLException failure) {
            throw new PersistenceException(failure);
        }
    }
}
