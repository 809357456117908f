package io.liverecord.internal.socket;

import jakarta.websocket.Session;
import java.lang.reflect.Field;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Payara 6 restarts a socket's idle timer for each message that arrives, even with no time-out, and each restart
 * searches all the WAR's jars for services. That was half of what it spent on reading a command.
 */
final class TyrusTimer extends ScheduledThreadPoolExecutor {
    private static final Fallback KEPT = new Fallback("each command from a client costs a search of the class path");
    private static final TyrusTimer NEVER = new TyrusTimer();

    private TyrusTimer() {
        super(0);
    }

    /** Leaves a socket that has a time-out as it is. */
    static void removeFrom(Session session) {
        if (session.getMaxIdleTimeout() > 0) {
            return;
        }
        try {
            Field timer = session.getClass().getDeclaredField("service");
            timer.setAccessible(true);
            timer.set(session, NEVER);
        } catch (ReflectiveOperationException | RuntimeException otherVersion) {
            KEPT.taken(otherVersion);
        }
    }

    /** Tyrus takes null to mean that there is nothing to cancel. */
    @Override
    public @Nullable ScheduledFuture<?> schedule(Runnable check, long delay, TimeUnit unit) {
        return null;
    }
}
