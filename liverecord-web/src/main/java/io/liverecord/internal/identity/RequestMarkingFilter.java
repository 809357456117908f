package io.liverecord.internal.identity;

import io.liverecord.internal.tenant.ThreadTenant;
import io.liverecord.internal.viewer.CurrentTenant;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/** Marks the threads that serve a request, because only there does a resolver know the caller's tenant. */
public final class RequestMarkingFilter implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try (ThreadTenant.Scope unused = CurrentTenant.enterRequest()) {
            chain.doFilter(request, response);
        }
    }
}
