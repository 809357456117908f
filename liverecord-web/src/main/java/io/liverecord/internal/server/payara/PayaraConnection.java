package io.liverecord.internal.server.payara;

import io.liverecord.internal.server.Fallback;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import java.lang.System.Logger.Level;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The TCP connection under a socket on Payara. For a client that does not read, Payara takes megabytes onto the heap and
 * reports them as sent, and keeps them and the connection after a close. No standard API reaches either.
 */
final class PayaraConnection {
    private static final System.Logger LOG = System.getLogger(PayaraConnection.class.getName());
    private static final Fallback UNBOUNDED = new Fallback("a client that does not read can fill the heap");
    private static final int QUEUE_SIZE = 256 * 1024;

    /** Null on a version that hides it elsewhere. */
    private final @Nullable Object grizzly;

    private PayaraConnection(@Nullable Object grizzly) {
        this.grizzly = grizzly;
    }

    static void probe(ClassLoader catalina) {
        try {
            var unused = Class.forName("org.apache.catalina.connector.RequestFacade", false, catalina)
                    .getMethod("getUnwrappedCoyoteRequest");
        } catch (ReflectiveOperationException otherVersion) {
            UNBOUNDED.taken(otherVersion);
        }
    }

    /** Bounds what the server queues for this request's connection. */
    static PayaraConnection of(ServletRequest request) {
        if (request instanceof ServletRequestWrapper wrapper) {
            return of(wrapper.getRequest());
        }
        try {
            Object part = request;
            for (String step :
                    List.of("getUnwrappedCoyoteRequest", "getCoyoteRequest", "getContext", "getConnection")) {
                part = part.getClass().getMethod(step).invoke(part);
            }
            part.getClass().getMethod("setMaxAsyncWriteQueueSize", int.class).invoke(part, QUEUE_SIZE);
            return new PayaraConnection(part);
        } catch (ReflectiveOperationException | RuntimeException otherVersion) {
            UNBOUNDED.taken(otherVersion);
            return new PayaraConnection(null);
        }
    }

    void terminate() {
        if (grizzly == null) {
            return;
        }
        try {
            grizzly.getClass().getMethod("terminateSilently").invoke(grizzly);
        } catch (ReflectiveOperationException otherVersion) {
            LOG.log(Level.DEBUG, "A connection could not be terminated", otherVersion);
        }
    }
}
