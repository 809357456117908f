package io.liverecord.internal.log;

import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.log.ReadFailure.Kind;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.vendors.Databases;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds out whether the database had a part in a failure, by asking the connection on which it happened. */
public final class Evidence {
    private enum Answer {
        WORKS,
        /** The database has failed an earlier statement of this transaction. */
        ABORTED,
        NONE
    }

    private Evidence() {}

    /** Whether the driver says that the database stopped a statement. */
    public static boolean isCancelledStatement(Throwable failure) {
        return Databases.driversErrorOf(failure) == SqlError.CANCELLED;
    }

    /** @param driver the driver's own connection, since WildFly's refuses to work once it is marked for rollback */
    static Kind kindOf(Throwable failure, Jdbc jdbc, @Nullable Connection driver) {
        SqlError ofDriver = Databases.driversErrorOf(failure);
        if (ofDriver == SqlError.STALE_PLAN) {
            return Kind.CONFLICT;
        }
        Answer answer = answerOf(() -> jdbc.with(Evidence::ask));
        if (answer == Answer.NONE && driver != null) {
            answer = answerOf(() -> ask(driver));
        }
        if (answer == Answer.NONE) {
            return Kind.OUTAGE;
        }
        if (ofDriver == SqlError.NONE && answer == Answer.WORKS) {
            return Kind.DATA;
        }
        return kindOf(ofDriver == SqlError.NONE ? Databases.errorOf(failure) : ofDriver);
    }

    /** For a failure to begin or end a snapshot, in which none of the application's code had a part. */
    static Kind kindOfOwn(Throwable failure) {
        Kind kind = kindOf(Databases.errorOf(failure));
        return kind.isPassing() ? kind : Kind.OUTAGE;
    }

    private static Kind kindOf(SqlError error) {
        return switch (error) {
            case CANCELLED -> Kind.CANCELLED;
            case CONNECTION_LOST, UNAVAILABLE -> Kind.OUTAGE;
            case LOCK_TIMEOUT, CONTENTION, ABORTED, BAD_MOMENT, STALE_PLAN -> Kind.CONFLICT;
            case BAD_VALUE, DAMAGED_DATA -> Kind.DATA;
            default -> Kind.STATEMENT;
        };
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
        return Databases.errorOf(failure) == SqlError.ABORTED ? Answer.ABORTED : Answer.NONE;
    }
}
