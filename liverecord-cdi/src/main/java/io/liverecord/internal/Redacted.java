package io.liverecord.internal;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A failure as it may be logged: classes and stack traces, but no message that could quote an attribute's value. */
public final class Redacted extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int DEEPEST_CAUSE = 10;

    private Redacted(Throwable failure, int depth) {
        super(describe(failure), causeOf(failure, depth));
        setStackTrace(failure.getStackTrace());
    }

    public static Throwable of(Throwable failure) {
        return new Redacted(failure, 0);
    }

    private static @Nullable Throwable causeOf(Throwable failure, int depth) {
        Throwable cause = failure.getCause();
        return cause == null || depth == DEEPEST_CAUSE ? null : new Redacted(cause, depth + 1);
    }

    private static String describe(Throwable failure) {
        if (failure instanceof SQLException sql) {
            return failure.getClass().getName() + ", SQLSTATE " + sql.getSQLState();
        }
        return isSafe(failure) ? failure.toString() : failure.getClass().getName();
    }

    /** The JVM's null messages name code, and ours name settings and attributes; a refusal may quote a filter's value. */
    private static boolean isSafe(Throwable failure) {
        StackTraceElement[] trace = failure.getStackTrace();
        return failure instanceof Mistakes.Found
                || failure instanceof NullPointerException
                || failure instanceof LinkageError
                || failure instanceof VirtualMachineError
                || (!(failure instanceof Refusal)
                        && trace.length > 0
                        && trace[0].getClassName().startsWith("io.liverecord.internal."));
    }
}
