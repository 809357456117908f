package io.liverecord.internal.socket;

import io.liverecord.internal.server.Server;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.security.Principal;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A handshake as the server's upgrade gets it: with the {@link Handshake} as its principal, and with no HTTP session.
 * The server would close the socket with the session, before we can say why. Open Liberty would also start a session
 * for every socket, and deadlock when its close meets ours. The application's filters get the real principal and
 * session, in which they may look for the tenant.
 */
final class UpgradeRequest extends HttpServletRequestWrapper {
    private static final String PENDING = UpgradeRequest.class.getName();
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private final BooleanSupplier isAskedByServer;
    private final @Nullable Pending pending;

    /** Made when the server first asks, which is after the application's filters have set the tenant. */
    private static final class Pending {
        private final Supplier<Handshake> completion;
        private @Nullable Handshake handshake;

        Pending(Supplier<Handshake> completion) {
            this.completion = completion;
        }

        Handshake get() {
            if (handshake == null) {
                handshake = completion.get();
            }
            return handshake;
        }
    }

    private UpgradeRequest(HttpServletRequest request, BooleanSupplier isAskedByServer) {
        super(request);
        this.isAskedByServer = isAskedByServer;
        this.pending = (Pending) request.getAttribute(PENDING);
    }

    /** The request to pass on to the application's filters. Payara's upgrade comes right after them. */
    static HttpServletRequest forFilters(HttpServletRequest request, Server server, Supplier<Handshake> completion) {
        request.setAttribute(PENDING, new Pending(completion));
        return new UpgradeRequest(request, () -> isAskedBy(server));
    }

    /** The request to pass on after the application's filters. */
    static HttpServletRequest forServer(HttpServletRequest request) {
        UpgradeRequest last = new UpgradeRequest(request, () -> true);
        // Now, in case a server asks later and on another thread.
        last.getUserPrincipal();
        return last;
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        return pending != null && isAskedByServer.getAsBoolean() ? pending.get() : super.getUserPrincipal();
    }

    @Override
    public @Nullable HttpSession getSession() {
        return getSession(true);
    }

    @Override
    public @Nullable HttpSession getSession(boolean create) {
        return isAskedByServer.getAsBoolean() ? null : super.getSession(create);
    }

    /** Payara asks for each socket, and would look the address up in the DNS. */
    @Override
    public String getLocalName() {
        return getLocalAddr();
    }

    private static boolean isAskedBy(Server server) {
        return STACK.walk(frames -> frames.map(StackWalker.StackFrame::getDeclaringClass)
                .filter(type -> !ServletRequestWrapper.class.isAssignableFrom(type))
                .findFirst()
                .filter(server::upgradesIn)
                .isPresent());
    }
}
