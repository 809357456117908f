package io.liverecord.internal.reading;

import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.PersistenceException;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientException;
import java.util.Set;

/** Tells a database that is away or busy, where trying again helps, from a row or a query that will always fail. */
public final class Outages {
    /** SQLSTATE classes: connection, aborted transaction, rollback, resources, operator, system, time-out. */
    private static final Set<String> PASSING = Set.of("08", "25", "40", "53", "57", "58", "HY");

    private static final String QUERY_CANCELED = "57014";

    private static final int DEEPEST_CAUSE = 20;

    private Outages() {}

    /** Whether the database stopped a statement, at its time limit or because it was cancelled. */
    public static boolean isCancelledStatement(Throwable failure) {
        return Jdbc.state(failure).equals(QUERY_CANCELED);
    }

    /** A policy's statement that was stopped ends the load. It says nothing about what the viewer may see. */
    static void rethrowIfCancelled(Throwable failure) {
        if (isCancelledStatement(failure)) {
            throw new PersistenceException(failure);
        }
    }

    public static boolean isPassing(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            if (cause instanceof IOException || (cause instanceof SQLException sql && isPassingState(sql))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isPassingState(SQLException failure) {
        String state = failure.getSQLState();
        // A pool's own failures have no state.
        return failure instanceof SQLTransientException
                || failure instanceof SQLRecoverableException
                || state == null
                || state.length() < 2
                || PASSING.contains(state.substring(0, 2));
    }
}
