package io.liverecord.internal.database.postgresql;

import io.liverecord.internal.database.Database.Cascade;
import io.liverecord.internal.persistence.Jdbc;
import java.util.List;

/** What PostgreSQL's catalog says about foreign keys, row security, and the triggers of {@code postgresql-trigger.sql}. */
final class SystemCatalog {
    /**
     * Each watch has a function of its own, with the entity's name in its text. Only that of an entity's own table
     * writes DESTROY.
     */
    private static final String WATCH = """
            SELECT 1 FROM pg_proc p JOIN pg_trigger t ON t.tgfoid = p.oid
            WHERE p.proname ~ '^live_record_[0-9a-f]{16}$' AND t.tgname = p.proname AND t.tgenabled IN ('O', 'A')
            AND p.pronamespace = (SELECT relnamespace FROM pg_class WHERE oid = 'live_record_update'::regclass)
            AND strpos(p.prosrc, quote_literal('DESTROY') || ', ' || quote_literal(?::text)) > 0
            LIMIT 1""";

    /** The pairs of tables where deleting from the second changes the first, and no trigger of ours reports it. */
    private static final String CASCADES = """
            WITH mapped AS (SELECT to_regclass(name) AS oid, place FROM unnest(?::text[]) WITH ORDINALITY t(name, place))
            SELECT child.place, parent.place, c.conname FROM pg_constraint c
            JOIN mapped child ON child.oid = c.conrelid JOIN mapped parent ON parent.oid = c.confrelid
            WHERE c.contype = 'f' AND c.confdeltype IN ('c', 'n', 'd')
            AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.conrelid AND tgname ~ '^live_record_[0-9a-f]{16}$')
            ORDER BY 1, 2, 3""";

    private static final String ROW_SECURITY = """
            SELECT place FROM unnest(?::text[]) WITH ORDINALITY t(name, place)
            JOIN pg_class c ON c.oid = to_regclass(name) WHERE c.relrowsecurity ORDER BY place""";

    private SystemCatalog() {}

    static boolean isWatchedByTrigger(Jdbc jdbc, String entityName) {
        return !jdbc.query(WATCH, row -> true, entityName).isEmpty();
    }

    static List<Cascade> unwatchedCascades(Jdbc jdbc, List<String> tables) {
        return jdbc.query(
                CASCADES,
                row -> new Cascade(row.getInt(1) - 1, row.getInt(2) - 1, row.getString(3), true),
                array(tables));
    }

    static List<Integer> withRowSecurity(Jdbc jdbc, List<String> tables) {
        return jdbc.query(ROW_SECURITY, row -> row.getInt(1) - 1, array(tables));
    }

    /** As one parameter, and not as one for each name. */
    private static Object array(List<String> names) {
        return names.toArray(String[]::new);
    }
}
