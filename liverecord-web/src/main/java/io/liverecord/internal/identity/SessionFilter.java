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

/**
 * Watches the application's own requests. No server reports {@code request.logout()}, which leaves the session alive,
 * so a request that ends under another name than it began with ends the session's connections.
 */
public final class SessionFilter implements Filter {
    private final Cable cable;
    private final String path;

    public SessionFilter(Cable cable, String path) {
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
        String name = Callers.nameOf(request);
        try {
            chain.doFilter(request, response);
        } finally {
            // Another thread may have completed an asynchronous request, whose object then serves someone else.
            if (name != null && !request.isAsyncStarted() && !name.equals(Callers.nameOf(request))) {
                endConnections(session);
            }
        }
    }

    private boolean isTransport(HttpServletRequest request) {
        String address = request.getServletPath() + (request.getPathInfo() == null ? "" : request.getPathInfo());
        return address.startsWith(path)
                && (address.startsWith("/cable", path.length()) || address.startsWith("/poll", path.length()));
    }

    private void endConnections(HttpSession session) {
        try {
            cable.endSession(Sessions.digest(session.getId()));
        } catch (IllegalStateException invalidated) {
            // Its listener has ended the connections.
        }
    }
}
