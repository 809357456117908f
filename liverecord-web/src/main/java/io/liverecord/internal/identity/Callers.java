package io.liverecord.internal.identity;

import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.viewer.Caller;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.security.Principal;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Copies who is calling from a request. After an upgrade the servers answer anonymous, throw, or name someone else. */
public final class Callers {
    private static final System.Logger LOG = System.getLogger(Callers.class.getName());

    private final Set<String> declaredRoles;
    private final Function<HttpServletRequest, Set<String>> rolesOf;
    private final Supplier<@Nullable String> tenant;
    private final Caller anonymous;
    private final SessionTimeouts timeouts;

    public Callers(
            Set<String> declaredRoles,
            Function<HttpServletRequest, Set<String>> rolesOf,
            SessionTimeouts timeouts,
            Supplier<@Nullable String> tenant) {
        this.tenant = tenant;
        this.rolesOf = rolesOf;
        this.timeouts = timeouts;
        this.declaredRoles = Set.copyOf(declaredRoles);
        this.anonymous = new Caller(null, Set.of(), declaredRoles);
    }

    /** @throws HttpRefusal if the request has credentials that sign nobody in */
    public Admission identify(HttpServletRequest request, HttpServletResponse response) throws IOException {
        long since = RequestStart.of(request);
        String name = nameOf(request);
        if (name == null && request.getHeader("Authorization") != null) {
            name = authenticate(request, response);
        }
        HttpSession session = request.getSession(false);
        String sessionId = null;
        if (session != null) {
            sessionId = Sessions.digest(session.getId());
            timeouts.watch(sessionId, session);
        }
        if (name == null) {
            return new Admission(anonymous, since, Admission.NEVER, sessionId, false);
        }
        Set<String> roles = rolesOf.apply(request);
        // A session that this request's header created is only a cache: the client can sign in again without it.
        boolean bySession = session != null && request.isRequestedSessionIdValid();
        return new Admission(caller(name, roles), since, TokenExpiry.of(request), sessionId, bySession);
    }

    /** Adds the tenant. Call it on the request's thread, after the application's filters have run. */
    public Admission withTenant(Admission admission) {
        return admission.as(admission.viewer().inTenant(tenant.get()));
    }

    public Caller anonymous() {
        return anonymous;
    }

    Caller caller(String name, Set<String> roles) {
        return new Caller(name, roles, declaredRoles);
    }

    static @Nullable String nameOf(HttpServletRequest request) {
        Principal principal = request.getUserPrincipal();
        return principal == null ? null : principal.getName();
    }

    /** A mechanism may leave the header alone on an address that no constraint protects, until it is asked. */
    private static String authenticate(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            request.authenticate(response);
        } catch (ServletException | RuntimeException failure) {
            LOG.log(Level.DEBUG, "The server could not authenticate a request: {0}", failure.getClass());
        }
        String name = nameOf(request);
        if (name == null) {
            throw HttpRefusal.unauthorized(
                    "The Authorization header signs nobody in. Correct it, or leave it out to be anonymous.");
        }
        return name;
    }
}
