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

    /** The methods of an attribute converter, and those from which the providers call an entity's callbacks. */
    private static final Pattern ENTITY_CODE = Pattern.compile(".*\\.(convertToEntityAttribute|convertToDatabaseColumn)"
            + "|org\\.hibernate\\..*\\.performCallback|org\\.eclipse\\.persistence\\..*Listener\\.invokeMethod");

    /** A callback may use the database, as our own listener does. That passes through one of these. */
    private static final Pattern DATABASE_CODE = Pattern.compile(
            "(org\\.(postgresql|h2)|io\\.liverecord\\.internal\\.(capture|persistence)|.*\\.(jdbc|databaseaccess|gjc|rsadapter))\\..*");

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
        if (isOfEntityCode(failure)) {
            return false;
        }
        String state = Jdbc.state(failure);
        return state.isEmpty()
                ? cause(failure, SQLException.class) != null
                : OUTAGE.matcher(state).matches();
    }

    /** Whether the database or the container failed, rather than the application's code. */
    static boolean isOfTransaction(Throwable failure) {
        if (isOfEntityCode(failure)) {
            return false;
        }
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

    /** Whether a converter or a callback is where the failure began. What that throws says nothing about the database. */
    private static boolean isOfEntityCode(Throwable failure) {
        Throwable first = failure;
        while (first.getCause() != null) {
            first = first.getCause();
        }
        for (StackTraceElement frame : first.getStackTrace()) {
            if (DATABASE_CODE.matcher(frame.getClassName()).matches()) {
                return false;
            } else if (ENTITY_CODE
                    .matcher(frame.getClassName() + "." + frame.getMethodName())
                    .matches()) {
                return true;
            }
        }
        return false;
    }

    private static boolean isHibernateNullCheck(@Nullable Throwable failure) {
        return failure != null
                && (failure.getClass().getName().equals("org.hibernate.PropertyValueException")
                        || isHibernateNullCheck(failure.getCause()));
    }
}
