package io.liverecord.internal.server.payara;

import io.liverecord.internal.server.Fallback;
import jakarta.websocket.WebSocketContainer;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Payara 6 starts a socket's idle timer when it opens and for each message, even with no time-out, and each start
 * searches all the WAR's jars for services. That is a sixth of a handshake, and half of reading a command.
 */
final class TyrusTimer {
    private static final String CONTAINER = "org.glassfish.tyrus.core.BaseContainer";
    private static final String IDLE_CHECK = "org.glassfish.tyrus.core.TyrusSession$IdleTimeoutCommand";
    private static final Fallback KEPT =
            new Fallback("each handshake and each command from a client costs a search of the class path");

    private TyrusTimer() {}

    static void spare(WebSocketContainer container) {
        Class<?> type = container.getClass();
        while (type != null && !type.getName().equals(CONTAINER)) {
            type = type.getSuperclass();
        }
        if (type == null) {
            KEPT.taken(new ClassNotFoundException(CONTAINER));
            return;
        }
        try {
            Field field = type.getDeclaredField("managedScheduledExecutorService");
            field.setAccessible(true);
            if (field.get(container) instanceof ScheduledExecutorService timer) {
                field.set(container, withoutEmptyChecks(timer, IDLE_CHECK));
            }
        } catch (ReflectiveOperationException | RuntimeException otherVersion) {
            KEPT.taken(otherVersion);
        }
    }

    /** The application's own sockets use the same timer, so every other task still goes to it. */
    static ScheduledExecutorService withoutEmptyChecks(ScheduledExecutorService timer, String checkClass) {
        return (ScheduledExecutorService) Proxy.newProxyInstance(
                TyrusTimer.class.getClassLoader(),
                new Class<?>[] {ScheduledExecutorService.class},
                (self, method, arguments) -> {
                    if (method.getName().equals("schedule")
                            && arguments[0].getClass().getName().equals(checkClass)
                            && (long) arguments[1] <= 0) {
                        // Tyrus takes null to mean that there is nothing to cancel.
                        return null;
                    }
                    try {
                        return method.invoke(timer, arguments);
                    } catch (InvocationTargetException failure) {
                        throw failure.getCause();
                    }
                });
    }
}
