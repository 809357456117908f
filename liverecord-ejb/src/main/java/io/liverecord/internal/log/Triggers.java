package io.liverecord.internal.log;

import io.liverecord.internal.persistence.Jdbc;

/** What PostgreSQL's catalog says about the triggers of {@code postgresql-trigger.sql}. */
final class Triggers {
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

    private Triggers() {}

    static boolean watch(Jdbc jdbc, String entityName) {
        return !jdbc.query(WATCH, row -> true, entityName).isEmpty();
    }
}
