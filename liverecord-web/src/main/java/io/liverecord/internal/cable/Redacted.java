package io.liverecord.internal.cable;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.viewer.Caller;

/** A failure as it may be logged: its types and stack traces, without messages that could quote attribute values. */
public final class Redacted extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MOST_CAUSES = 10;

    private Redacted(Throwable failure, int causes) {
        super(
                isSafe(failure) ? failure.toString() : failure.getClass().getName(),
                failure.getCause() == null || causes == 0 ? null : new Redacted(failure.getCause(), causes - 1));
        setStackTrace(failure.getStackTrace());
    }

    public static Throwable of(Throwable failure) {
        return new Redacted(failure, MOST_CAUSES);
    }

    private static boolean isSafe(Throwable failure) {
        StackTraceElement[] trace = failure.getStackTrace();
        return failure instanceof Mistakes.Found
                || failure instanceof Caller.UndeclaredRoleException
                || failure instanceof NullPointerException
                || failure instanceof LinkageError
                || failure instanceof VirtualMachineError
                || (trace.length > 0 && trace[0].getClassName().startsWith("io.liverecord.internal."));
    }
}
