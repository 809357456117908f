package io.liverecord.internal.write;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Refusal.Code;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.persistence.EntityExistsException;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PessimisticLockException;
import jakarta.persistence.QueryTimeoutException;
import jakarta.persistence.TransactionRequiredException;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import jakarta.validation.ConstraintViolationException;
import java.sql.SQLException;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the client's fault from the server's. A database's own message may quote other rows, and is never passed on. */
final class Failures {
    /** PostgreSQL's and H2's deadlocks, lock time-outs and concurrent updates. */
    private static final Set<String> CONTENTION = Set.of("40001", "40P01", "55P03", "HYT00", "90131");

    /** Lost connections, shutdowns, exhausted resources, a read-only standby, and H2's closed database. */
    private static final Pattern OUTAGE = Pattern.compile("(08|53|57P).*|25006|25P03|90007|90067|90098|90121");

    private Failures() {}

    static <T extends Throwable> @Nullable T cause(Throwable failure, Class<T> type) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (type.isInstance(cause)) {
                return type.cast(cause);
            }
        }
        return null;
    }

    /** Whether another transaction was in the way, so that a new attempt may succeed. */
    static boolean isContention(Throwable failure) {
        return CONTENTION.contains(Jdbc.state(failure))
                || cause(failure, PessimisticLockException.class) != null
                || cause(failure, LockTimeoutException.class) != null;
    }

    /** Whether the database is away. A pool that has no connection to give reports that without an SQL state. */
    static boolean isOutage(Throwable failure) {
        String state = Jdbc.state(failure);
        return state.isEmpty()
                ? cause(failure, SQLException.class) != null
                : OUTAGE.matcher(state).matches();
    }

    /** Whether the database or the container failed, rather than the application's code. */
    static boolean isOfTransaction(Throwable failure) {
        return isContention(failure)
                || Stream.of(
                                SQLException.class,
                                QueryTimeoutException.class,
                                RollbackException.class,
                                SystemException.class,
                                HeuristicMixedException.class,
                                HeuristicRollbackException.class,
                                TransactionRequiredException.class,
                                ContextNotActiveException.class)
                        .anyMatch(type -> cause(failure, type) != null);
    }

    /** A refusal, or else the failure itself. */
    static RuntimeException translate(RuntimeException failure) {
        String state = Jdbc.state(failure);
        if (cause(failure, OptimisticLockException.class) != null) {
            return new Refusal(Code.CONFLICT, "The record was changed at the same time. Read it again.");
        }
        if (state.equals("23505") || cause(failure, EntityExistsException.class) != null) {
            return new Refusal(Code.CONFLICT, "A value that must be unique is already in use.");
        }
        if (Set.of("23001", "23503", "23506").contains(state)) {
            return new Refusal(Code.CONFLICT, "The write would break a reference between records.");
        }
        if (state.equals("23502") || isHibernateNullCheck(failure)) {
            return new Refusal(Code.INVALID, "A required value is missing.");
        }
        if (state.startsWith("22") || state.equals("54000")) {
            return new Refusal(Code.INVALID, "A value is too long or too large for its column.");
        }
        if (state.startsWith("23") || cause(failure, ConstraintViolationException.class) != null) {
            return new Refusal(Code.INVALID, "The write breaks a constraint.");
        }
        return cause(failure, EntityNotFoundException.class) == null
                ? failure
                : new Refusal(Code.NOT_FOUND, "The record no longer exists.");
    }

    private static boolean isHibernateNullCheck(@Nullable Throwable failure) {
        return failure != null
                && (failure.getClass().getName().equals("org.hibernate.PropertyValueException")
                        || isHibernateNullCheck(failure.getCause()));
    }
}
