package io.liverecord.internal.socket;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;

/** Stands between the application's filters and the server's upgrade. Payara upgrades before it has its turn. */
public final class UpgradeFilter implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        chain.doFilter(UpgradeRequest.forServer((HttpServletRequest) request), response);
    }
}
