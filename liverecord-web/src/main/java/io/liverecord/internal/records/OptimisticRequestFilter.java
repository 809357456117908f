package io.liverecord.internal.records;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.capture.OptimisticRequest;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.viewer.CurrentTenant;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Reads the header with which a client asks to be told when a request to the application has committed. */
public final class OptimisticRequestFilter implements Filter {
    private static final String HEADER = "LiveRecord-Request";

    private final CurrentTenant tenant;

    public OptimisticRequestFilter(CurrentTenant tenant) {
        this.tenant = tenant;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String key = request instanceof HttpServletRequest http ? http.getHeader(HEADER) : null;
        if (key == null) {
            chain.doFilter(request, response);
        } else if (OptimisticRequest.begin(key, tenant::get)) {
            try {
                chain.doFilter(request, response);
            } finally {
                OptimisticRequest.end();
            }
        } else {
            HttpRefusal.answer(
                    Refusal.badRequest(
                            HEADER + " must be a client's name, a dot and a number. Send it as it was given."),
                    (HttpServletResponse) response);
        }
    }
}
