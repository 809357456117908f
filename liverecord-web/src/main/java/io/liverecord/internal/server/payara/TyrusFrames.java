package io.liverecord.internal.server.payara;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.server.Fallback;
import jakarta.websocket.Session;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Sends text the way that Tyrus sends its own broadcasts: as a finished WebSocket frame. The standard API encodes
 * character by character and schedules a task for each send, which together are two thirds of a writer's work.
 */
final class TyrusFrames {
    private static final Fallback STANDARD_API = new Fallback("each frame costs about three times the CPU");
    private static final byte FINAL_TEXT = (byte) 0x81;
    private static final byte LENGTH_IN_16_BITS = 126;
    private static final byte LENGTH_IN_64_BITS = 127;
    private static final int LONGEST_HEADER = 10;

    /** Each look-up would make a copy of the method, for its socket to keep. */
    private static final Map<Class<?>, Method> SENDS = new ConcurrentHashMap<>();

    private final Object socket;
    private final Method send;

    private TyrusFrames(Object socket, Method send) {
        this.socket = socket;
        this.send = send;
    }

    static void probe(ClassLoader tyrus) {
        try {
            var unused = Class.forName("org.glassfish.tyrus.core.TyrusRemoteEndpoint", false, tyrus)
                    .getDeclaredField("webSocket")
                    .getType()
                    .getMethod("sendRawFrame", ByteBuffer.class);
        } catch (ReflectiveOperationException otherVersion) {
            STANDARD_API.taken(otherVersion);
        }
    }

    /** Null if this version of Tyrus lacks the calls, or if sends must restart an idle time-out. */
    static @Nullable TyrusFrames of(Session session) {
        if (session.getMaxIdleTimeout() > 0) {
            return null;
        }
        try {
            Object remote = session.getAsyncRemote();
            Field field = remote.getClass().getSuperclass().getDeclaredField("webSocket");
            field.setAccessible(true);
            Object socket = field.get(remote);
            Method send = socket.getClass().getMethod("sendRawFrame", ByteBuffer.class);
            return new TyrusFrames(socket, SENDS.computeIfAbsent(socket.getClass(), type -> send));
        } catch (ReflectiveOperationException | RuntimeException otherVersion) {
            STANDARD_API.taken(otherVersion);
            return null;
        }
    }

    Future<?> send(String text) {
        try {
            return (Future<?>) send.invoke(socket, frame(text));
        } catch (ReflectiveOperationException closed) {
            throw new IllegalStateException(closed);
        }
    }

    /** RFC 6455, section 5.2. A server does not mask. */
    static ByteBuffer frame(String text) {
        byte[] payload = text.getBytes(UTF_8);
        ByteBuffer frame = ByteBuffer.allocate(LONGEST_HEADER + payload.length).put(FINAL_TEXT);
        if (payload.length < LENGTH_IN_16_BITS) {
            frame.put((byte) payload.length);
        } else if (payload.length <= Character.MAX_VALUE) {
            frame.put(LENGTH_IN_16_BITS).putShort((short) payload.length);
        } else {
            frame.put(LENGTH_IN_64_BITS).putLong(payload.length);
        }
        return frame.put(payload).flip();
    }
}
