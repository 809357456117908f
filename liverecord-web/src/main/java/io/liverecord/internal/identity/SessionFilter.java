package io.liverecord.internal.identity;

import io.liverecord.internal.cable.Cable;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Watches the application's own requests. No server reports {@code request.logout()}, which leaves the session alive,
 * so a request that ends under another name than it began with ends the session's connections.
 */
public final class SessionFilter implements Filter {
    /** A client calls these by itself, so they do not show that a person is using the session. */
    private static final List<String> TRANSPORT_ROUTES = List.of("/cable", "/poll", "/viewer");

    private final Cable cable;
    private final SessionTimeouts timeouts;
    private final String path;

    public SessionFilter(Cable cable, SessionTimeouts timeouts, String path) {
        this.timeouts = timeouts;
        this.cable = cable;
        this.path = path;
    }

    @Override
    public void doFilter(ServletRequest any, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (!(any instanceof HttpServletRequest request) || request.getRequestedSessionId() == null) {
            chain.doFilter(any, response);
            return;
        }
        HttpSession session = isTransport(request) ? null : request.getSession(false);
        if (session == null) {
            chain.doFilter(request, response);
            return;
        }
        SessionActivity.used(session);
        withId(session, id -> timeouts.renew(id, session));
        String name = Callers.nameOf(request);
        try {
            chain.doFilter(request, response);
        } finally {
            // The request may have changed the time-out.
            withId(session, id -> timeouts.renew(id, session));
            // Another thread may have completed an asynchronous request, whose object then serves someone else.
            if (name != null && !request.isAsyncStarted() && !name.equals(Callers.nameOf(request))) {
                withId(session, cable::endSession);
            }
        }
    }

    private boolean isTransport(HttpServletRequest request) {
        String address = request.getServletPath() + (request.getPathInfo() == null ? "" : request.getPathInfo());
        return address.startsWith(path)
                && TRANSPORT_ROUTES.stream().anyMatch(route -> address.startsWith(route, path.length()));
    }

    private static void withId(HttpSession session, Consumer<String> use) {
        try {
            use.accept(Sessions.digest(session.getId()));
        } catch (IllegalStateException invalidated) {
            // Its listener has ended the connections.
        }
    }
}
