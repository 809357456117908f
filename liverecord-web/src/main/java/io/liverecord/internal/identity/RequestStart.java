package io.liverecord.internal.identity;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpServletRequest;

/** Notes when a request began, as early as a server tells: its roles may miss a revocation that comes after that. */
public final class RequestStart implements ServletRequestListener {
    private static final String ATTRIBUTE = RequestStart.class.getName();

    private final String path;

    /** @param path part of every address that needs the time */
    public RequestStart(String path) {
        this.path = path;
    }

    static long of(ServletRequest request) {
        return request.getAttribute(ATTRIBUTE) instanceof Long began ? began : System.currentTimeMillis();
    }

    @Override
    public void requestInitialized(ServletRequestEvent event) {
        if (event.getServletRequest() instanceof HttpServletRequest request
                && request.getRequestURI().contains(path)) {
            request.setAttribute(ATTRIBUTE, of(request));
        }
    }
}
