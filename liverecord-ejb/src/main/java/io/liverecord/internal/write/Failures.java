package io.liverecord.internal.write;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Refusal.Code;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.vendors.Databases;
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
    private static final Set<String> CONVERTER_METHODS = Set.of("convertToEntityAttribute", "convertToDatabaseColumn");

    /** A callback may use the database, as our own listener does. That passes through a driver, or one of these. */
    private static final Pattern DATABASE_CODE = Pattern.compile(
            "(io\\.liverecord\\.internal\\.(capture|orm|persistence)|.*\\.(jdbc|databaseaccess|gjc|rsadapter))\\..*");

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
        SqlError error = Databases.errorOf(failure);
        return error == SqlError.CONTENTION
                || error == SqlError.LOCK_TIMEOUT
                || cause(failure, PessimisticLockException.class) != null
                || cause(failure, LockTimeoutException.class) != null;
    }

    /** Whether the database is away. A pool that has no connection to give reports that without an SQL state. */
    static boolean isOutage(Throwable failure) {
        if (isOfEntityCode(failure)) {
            return false;
        }
        SqlError error = Databases.errorOf(failure);
        return error == SqlError.NONE
                ? cause(failure, SQLException.class) != null
                : error == SqlError.CONNECTION_LOST || error == SqlError.UNAVAILABLE;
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
        SqlError error = Databases.errorOf(failure);
        if (cause(failure, OptimisticLockException.class) != null) {
            return new Refusal(Code.CONFLICT, "The record was changed at the same time. Read it again.");
        }
        if (error == SqlError.DUPLICATE_KEY || cause(failure, EntityExistsException.class) != null) {
            return new Refusal(Code.CONFLICT, "A value that must be unique is already in use.");
        }
        if (error == SqlError.BROKEN_REFERENCE) {
            return new Refusal(Code.CONFLICT, "The write would break a reference between records.");
        }
        if (error == SqlError.NULL_VALUE || isProvidersNullCheck(failure)) {
            return new Refusal(Code.INVALID, "A required value is missing.");
        }
        if (error == SqlError.BAD_VALUE || error == SqlError.TOO_LARGE) {
            return new Refusal(Code.INVALID, "A value is too long or too large for its column.");
        }
        if (error == SqlError.OTHER_CONSTRAINT || cause(failure, ConstraintViolationException.class) != null) {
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
            if (Databases.isOfDriver(frame.getClassName())
                    || DATABASE_CODE.matcher(frame.getClassName()).matches()) {
                return false;
            } else if (CONVERTER_METHODS.contains(frame.getMethodName())
                    || Orms.all().stream().anyMatch(orm -> orm.callsEntityCallback(frame))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isProvidersNullCheck(@Nullable Throwable failure) {
        return failure != null
                && (Orms.all().stream().anyMatch(orm -> orm.isNullCheck(failure))
                        || isProvidersNullCheck(failure.getCause()));
    }
}
