package io.liverecord.internal.caller;

import io.liverecord.internal.deploy.Deployment;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.security.enterprise.SecurityContext;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tests the declared roles on the signed-in caller of a request, in that request's thread. */
@ApplicationScoped
public class CallerRoles {
    @Inject
    private Deployment deployment;

    @Inject
    private Instance<SecurityContext> securityContexts;

    private @Nullable SecurityContext security;

    @PostConstruct
    void start() {
        security = securityContexts.isResolvable() ? securityContexts.get() : null;
    }

    public Set<String> of(HttpServletRequest request) {
        SecurityContext context = security;
        // Open Liberty's isUserInRole is false for a role that only ServletContext.declareRoles declared.
        return deployment.declaredRoles().stream()
                .filter(role -> request.isUserInRole(role) || (context != null && context.isCallerInRole(role)))
                .collect(Collectors.toSet());
    }
}
