package io.liverecord.it.extra.tenants;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.security.Principal;

/** Finds the tenant where applications keep it: in a header, in the session, or in the caller's name. */
@WebFilter(urlPatterns = "/*", asyncSupported = true)
public class TenantFilter implements Filter {
    static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        TENANT.set(tenantOf((HttpServletRequest) request));
        try {
            chain.doFilter(request, response);
        } finally {
            TENANT.remove();
        }
    }

    private static String tenantOf(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        Principal caller = request.getUserPrincipal();
        String header = request.getHeader("X-Tenant");
        if (header != null) {
            if (session != null) {
                session.setAttribute("tenant", header);
            }
            return header;
        } else if (caller != null && caller.getName().contains("@")) {
            return caller.getName().substring(caller.getName().indexOf('@') + 1);
        }
        return session == null ? null : (String) session.getAttribute("tenant");
    }
}
