package io.liverecord.internal.log;

import io.liverecord.internal.log.ReadFailure.Kind;
import io.liverecord.internal.persistence.Jdbc;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds out whether the database had a part in a failure, by asking the connection on which it happened. */
public final class Evidence {
    private static final String QUERY_CANCELED = "57014";
    private static final String ABORTED = "25P02";
    private static final int DEEPEST_CAUSE = 20;

    /** SQLSTATE classes: connection, resources, operator, system. */
    private static final Set<String> OUTAGES = Set.of("08", "53", "57", "58");

    /** Transaction state, rollback, a lock that is not available, H2's time-out. */
    private static final Set<String> CONFLICTS = Set.of("25", "40", "55", "HY");

    /** A value that does not fit its type or an expression, and PostgreSQL's damaged page. */
    private static final Set<String> BAD_DATA = Set.of("22", "XX");

    private enum Answer {
        WORKS,
        /** PostgreSQL has failed an earlier statement of this transaction. */
        ABORTED,
        NONE
    }

    private Evidence() {}

    /** Whether the driver says that the database stopped a statement. */
    public static boolean isCancelledStatement(Throwable failure) {
        return QUERY_CANCELED.equals(driversState(failure));
    }

    /** @param driver the driver's own connection, since WildFly's refuses to work once it is marked for rollback */
    static Kind kindOf(Throwable failure, Jdbc jdbc, @Nullable Connection driver) {
        Answer answer = answerOf(() -> jdbc.with(Evidence::ask));
        if (answer == Answer.NONE && driver != null) {
            answer = answerOf(() -> ask(driver));
        }
        if (answer == Answer.NONE) {
            return Kind.OUTAGE;
        }
        String state = driversState(failure);
        if (state == null && answer == Answer.WORKS) {
            return Kind.DATA;
        }
        return kindOfState(state == null ? Jdbc.state(failure) : state);
    }

    /** For a failure to begin or end a snapshot, in which none of the application's code had a part. */
    static Kind kindOfOwn(Throwable failure) {
        Kind kind = kindOfState(Jdbc.state(failure));
        return kind.isPassing() ? kind : Kind.OUTAGE;
    }

    private static Kind kindOfState(String state) {
        String family = state.length() < 2 ? "" : state.substring(0, 2);
        if (state.equals(QUERY_CANCELED)) {
            return Kind.CANCELLED;
        } else if (OUTAGES.contains(family)) {
            return Kind.OUTAGE;
        } else if (CONFLICTS.contains(family)) {
            return Kind.CONFLICT;
        }
        return BAD_DATA.contains(family) ? Kind.DATA : Kind.STATEMENT;
    }

    /** Null if the driver threw nothing. An SQLException that a converter made says nothing about the database. */
    private static @Nullable String driversState(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            String type = cause.getClass().getName();
            if (cause instanceof SQLException sql
                    && (type.startsWith("org.postgresql.") || type.startsWith("org.h2."))) {
                return sql.getSQLState();
            }
        }
        return null;
    }

    private static Answer answerOf(Supplier<Answer> question) {
        try {
            return question.get();
        } catch (RuntimeException failure) {
            return answerIn(failure);
        }
    }

    private static Answer ask(Connection connection) {
        try (Statement statement = connection.createStatement()) {
            statement.execute("SELECT 1");
            return Answer.WORKS;
        } catch (SQLException failure) {
            return answerIn(failure);
        }
    }

    private static Answer answerIn(Exception failure) {
        return Jdbc.state(failure).equals(ABORTED) ? Answer.ABORTED : Answer.NONE;
    }
}
