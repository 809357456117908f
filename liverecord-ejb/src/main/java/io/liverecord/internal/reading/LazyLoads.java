package io.liverecord.internal.reading;

import io.liverecord.internal.orm.Orms;

/** Tells a failure in a provider's lazy load from one in the code that touched the association. */
final class LazyLoads {
    private static final int DEEPEST_CAUSE = 20;

    private LazyLoads() {}

    static boolean failedIn(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            if (isUnderLoad(cause.getStackTrace())) {
                return true;
            }
        }
        return false;
    }

    /** A proxy or a lazy list is also on the stack while it merely passes a call on, so a load's own frame must be too. */
    private static boolean isUnderLoad(StackTraceElement[] trace) {
        for (StackTraceElement frame : trace) {
            String method = frame.getMethodName();
            boolean loads = method.startsWith("init")
                    || method.startsWith("instantiate")
                    || method.startsWith("load")
                    || method.equals("checkTargetState");
            if (loads && Orms.all().stream().anyMatch(orm -> orm.isLazyAssociation(frame))) {
                return true;
            }
        }
        return false;
    }
}
