package io.liverecord.internal.tables;

import io.liverecord.internal.orm.Orms;
import jakarta.persistence.metamodel.Metamodel;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fits our SQL to a unit with a default schema or quoted identifiers, which the provider applies to our tables too. Where
 * the connection finds the tables by their plain names, as after our scripts, those are used.
 *
 * @param before what precedes a table's name, such as {@code shop."}
 * @param after the closing quote, or empty
 */
public record LogTableNames(String before, String after, boolean quotesColumns) {
    private static final String UPDATES = "live_record_update";
    private static final LogTableNames PLAIN = new LogTableNames("", "", false);
    private static final Pattern TABLE = Pattern.compile("\\blive_record_(update|head|receipt)\\b");
    private static final Pattern COLUMN =
            Pattern.compile("\\b(id|log_position|numbered_at|transaction_name|actor|kind|subject"
                    + "|record_key|stream|payload|format_version|epoch|secret|receipt_key|outcome|created_at)\\b");
    private static final Map<Metamodel, LogTableNames> BY_UNIT = Collections.synchronizedMap(new WeakHashMap<>());

    /** SQL that names none of our tables stays as it is. */
    public static String adapt(String sql, Metamodel unit, Connection connection) throws SQLException {
        if (!sql.contains("live_record_")) {
            return sql;
        }
        LogTableNames names = BY_UNIT.get(unit);
        if (names == null) {
            names = find(unit, connection);
            BY_UNIT.put(unit, names);
        }
        return names.equals(PLAIN) ? sql : names.applyTo(sql);
    }

    private static LogTableNames find(Metamodel unit, Connection connection) throws SQLException {
        String mapped = UpdateRow.isIn(unit) ? Orms.of(unit).tableName(unit, UpdateRow.class) : UPDATES;
        int start = mapped.lastIndexOf(UPDATES);
        if (start <= 0 || hasPlainTable(connection)) {
            return PLAIN;
        }
        String after = mapped.substring(start + UPDATES.length());
        // Our names are in lower case, so quotes matter only where the database would make capitals of them.
        return new LogTableNames(
                mapped.substring(0, start),
                after,
                !after.isEmpty() && connection.getMetaData().storesUpperCaseIdentifiers());
    }

    /** Asked of the metadata, because a statement that fails would end the application's transaction. */
    private static boolean hasPlainTable(Connection connection) throws SQLException {
        DatabaseMetaData database = connection.getMetaData();
        String name = database.storesUpperCaseIdentifiers() ? UPDATES.toUpperCase(Locale.ROOT) : UPDATES;
        try (ResultSet tables = database.getTables(connection.getCatalog(), connection.getSchema(), name, null)) {
            return tables.next();
        }
    }

    private String applyTo(String sql) {
        String columns = quotesColumns ? COLUMN.matcher(sql).replaceAll(after + "$0" + after) : sql;
        return TABLE.matcher(columns).replaceAll(Matcher.quoteReplacement(before) + "$0" + after);
    }
}
