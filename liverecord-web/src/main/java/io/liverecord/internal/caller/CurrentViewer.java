package io.liverecord.internal.caller;

import io.liverecord.Viewer;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.viewer.Caller;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The caller of the current HTTP request. It asks each time, because a request may sign in or out half-way. */
@ApplicationScoped
public class CurrentViewer implements Viewer {
    @Inject
    private HttpServletRequest request;

    @Inject
    private Deployment deployment;

    @Override
    public @Nullable String name() {
        Principal principal = request.getUserPrincipal();
        return principal == null ? null : principal.getName();
    }

    @Override
    public boolean hasRole(String role) {
        return caller().hasRole(role);
    }

    public Caller caller() {
        String name = name();
        Set<String> declared = deployment.declaredRoles();
        Set<String> roles = name == null
                ? Set.of()
                : declared.stream().filter(request::isUserInRole).collect(Collectors.toSet());
        return new Caller(name, roles, declared);
    }
}
