package io.liverecord.ledger;

import io.liverecord.spi.TenantResolver;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Believes the tenant in a header. Without one, and off a request, it is the first tenant. */
@WebFilter(urlPatterns = "/*", asyncSupported = true)
public class TenantFilter implements Filter {
    private static final ThreadLocal<@Nullable String> TENANT = new ThreadLocal<>();

    static String current() {
        return Objects.requireNonNullElse(TENANT.get(), "east");
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        TENANT.set(((HttpServletRequest) request).getHeader("X-Tenant"));
        try {
            chain.doFilter(request, response);
        } finally {
            TENANT.remove();
        }
    }

    @ApplicationScoped
    public static class Resolver implements TenantResolver {
        @Override
        public String currentTenant() {
            return current();
        }
    }
}
