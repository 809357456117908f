package io.liverecord.internal.caller;

import io.liverecord.Viewer;
import io.liverecord.internal.channel.ChannelBeans;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.viewer.Caller;
import io.liverecord.internal.viewer.CurrentTenant;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The caller of the current HTTP request or channel method. It asks each time, because a request may sign in or out half-way. */
@ApplicationScoped
public class CurrentViewer implements Viewer {
    @Inject
    private HttpServletRequest request;

    @Inject
    private Deployment deployment;

    @Inject
    private CallerRoles roles;

    @Inject
    private CurrentTenant tenant;

    @Override
    public @Nullable String name() {
        Caller onChannel = ChannelBeans.currentViewer();
        if (onChannel != null) {
            return onChannel.name();
        }
        Principal principal = request.getUserPrincipal();
        return principal == null ? null : principal.getName();
    }

    @Override
    public boolean hasRole(String role) {
        return caller().hasRole(role);
    }

    @Override
    public @Nullable String tenant() {
        return tenant.get();
    }

    public Caller caller() {
        Caller onChannel = ChannelBeans.currentViewer();
        if (onChannel != null) {
            return onChannel;
        }
        String name = name();
        return new Caller(name, name == null ? Set.of() : roles.of(request), deployment.declaredRoles(), tenant());
    }
}
