package io.liverecord.internal.database.mariadb;

import io.liverecord.internal.database.Database.Cascade;
import io.liverecord.internal.persistence.Jdbc;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What MariaDB's catalog says about engines, collations and foreign keys. */
final class InformationSchema {
    private static final String EXACT_COLLATION = MariaDbComparisons.EXACT_COLLATION;

    private static final List<String> LOG_TABLES =
            List.of("live_record_update", "live_record_head", "live_record_receipt");

    /** A view has no engine. */
    private static final String OTHER_ENGINE = """
            SELECT engine FROM information_schema.tables
            WHERE table_schema = COALESCE(?, DATABASE()) AND table_name = ? AND engine <> 'InnoDB'""";

    private static final String INEXACT_COLUMNS = """
            SELECT column_name FROM information_schema.columns
            WHERE table_schema = DATABASE() AND table_name = ? AND collation_name <> ? ORDER BY ordinal_position""";

    private static final String CASCADES = """
            SELECT unique_constraint_schema, referenced_table_name, constraint_name, DATABASE()
            FROM information_schema.referential_constraints
            WHERE constraint_schema = COALESCE(?, DATABASE()) AND table_name = ? AND delete_rule IN ('CASCADE', 'SET NULL')
            ORDER BY constraint_name""";

    /** @param schema null for the connection's own */
    private record Name(@Nullable String schema, String table) {
        static Name of(String spelled) {
            String plain = spelled.replaceAll("[`\"]", "");
            int dot = plain.indexOf('.');
            return new Name(dot < 0 ? null : plain.substring(0, dot), plain.substring(dot + 1));
        }

        /** Case is ignored, because the server may be set to store names in lower case. */
        boolean is(String otherSchema, String otherTable, String ownSchema) {
            return table.equalsIgnoreCase(otherTable)
                    && otherSchema.equalsIgnoreCase(schema == null ? ownSchema : schema);
        }
    }

    private record Reference(String schema, String table, String constraint, String ownSchema) {}

    private InformationSchema() {}

    static void requireUsableLog(Jdbc jdbc) {
        requireInnoDb(jdbc, LOG_TABLES);
        for (String table : List.of("live_record_update", "live_record_receipt")) {
            List<String> columns = jdbc.query(INEXACT_COLUMNS, row -> row.getString(1), table, EXACT_COLLATION);
            if (!columns.isEmpty()) {
                throw new IllegalStateException("The columns " + columns + " of " + table
                        + " would confuse or lose some texts. Run: ALTER TABLE " + table
                        + " CONVERT TO CHARACTER SET utf8mb4 COLLATE " + EXACT_COLLATION);
            }
        }
    }

    static void requireInnoDb(Jdbc jdbc, List<String> tables) {
        for (String table : tables) {
            Name name = Name.of(table);
            List<String> engines = jdbc.query(OTHER_ENGINE, row -> row.getString(1), name.schema(), name.table());
            if (!engines.isEmpty()) {
                throw new IllegalStateException("The table " + table + " uses the engine " + engines.get(0)
                        + ", but LiveRecord needs InnoDB's transactions and snapshots. Run: ALTER TABLE " + table
                        + " ENGINE = InnoDB");
            }
        }
    }

    /** All of them are unwatched, because MariaDB fires no trigger for a row that a foreign key changes. */
    static List<Cascade> cascades(Jdbc jdbc, List<String> tables) {
        List<Name> names = tables.stream().map(Name::of).toList();
        List<Cascade> cascades = new ArrayList<>();
        for (int place = 0; place < names.size(); place++) {
            int child = place;
            for (Reference key : referencesFrom(jdbc, names.get(child))) {
                IntStream.range(0, names.size())
                        .filter(parent -> names.get(parent).is(key.schema(), key.table(), key.ownSchema()))
                        .forEach(parent -> cascades.add(new Cascade(child, parent, key.constraint(), false)));
            }
        }
        return cascades;
    }

    private static List<Reference> referencesFrom(Jdbc jdbc, Name child) {
        return jdbc.query(
                CASCADES,
                row -> new Reference(row.getString(1), row.getString(2), row.getString(3), row.getString(4)),
                child.schema(),
                child.table());
    }
}
