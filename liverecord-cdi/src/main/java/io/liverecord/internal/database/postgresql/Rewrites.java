package io.liverecord.internal.database.postgresql;

import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.List;

/**
 * Finds out whether a snapshot has read a table that it could not see truly. In PostgreSQL, TRUNCATE and an ALTER TABLE
 * that rewrites give the table a new file, which looks empty to every older snapshot. So does a table that was built
 * anew and renamed. Taken at its word, such a snapshot would destroy every record in the clients.
 */
final class Rewrites {
    private static final String SERIALIZATION_FAILURE = "40001";
    private static final String ABORTED = "25P02";
    private static final String NOT_SUPPORTED = "0A000";

    /**
     * The transaction's locks list all that it has read, with partitions, the tables behind views and what a policy
     * asked for. The query sees pg_class as of the snapshot, while pg_relation_filenode answers for the present. Object
     * ids below 16384 are the system's.
     */
    private static final String REWRITTEN = """
            SELECT relation::regclass::text FROM pg_locks
            WHERE pid = pg_backend_pid() AND locktype = 'relation' AND relation >= 16384 AND NOT coalesce(
                (SELECT relkind NOT IN ('r', 'm') OR relfilenode = pg_relation_filenode(oid) FROM pg_class WHERE oid = relation),
                false)
            LIMIT 1""";

    private Rewrites() {}

    /** Call it after the last read. A table cannot be rewritten once it has been read, until the transaction ends. */
    static void requireNone(Jdbc jdbc) {
        List<String> tables;
        try {
            tables = jdbc.query(REWRITTEN, row -> row.getString(1));
        } catch (PersistenceException failure) {
            // The reader has met a failed statement, and has decided what to make of it.
            if (Jdbc.state(failure).equals(ABORTED)) {
                return;
            }
            throw failure;
        }
        if (!tables.isEmpty()) {
            throw readAgain("The table " + tables.get(0) + " was rewritten or emptied during the snapshot.");
        }
    }

    /** After a column's type has changed, each connection fails once on a statement that it prepared before. */
    static boolean isStalePlan(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql
                    && NOT_SUPPORTED.equals(sql.getSQLState())
                    && new ProviderObject(sql)
                            .ask("getServerErrorMessage")
                            .ask("getRoutine")
                            .text()
                            .equals("RevalidateCachedQuery")) {
                return true;
            }
        }
        return false;
    }

    private static PersistenceException readAgain(String reason) {
        return new PersistenceException(
                reason + " It will be read again.", new SQLException(reason, SERIALIZATION_FAILURE));
    }
}
