package io.liverecord.it.app.transport;

import jakarta.annotation.Priority;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationException;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.util.concurrent.Semaphore;

/** On a test's request, holds a sign-in after it has read the roles, or says when an opaque token ends. */
@Decorator
@Priority(100)
public abstract class SlowSignIn implements HttpAuthenticationMechanism {
    static final Semaphore GATE = new Semaphore(0);

    @Inject
    @Delegate
    private HttpAuthenticationMechanism accounts;

    @Override
    public AuthenticationStatus validateRequest(
            HttpServletRequest request, HttpServletResponse response, HttpMessageContext context)
            throws AuthenticationException {
        AuthenticationStatus status = accounts.validateRequest(request, response, context);
        if (request.getHeader("Test-Hold") != null) {
            GATE.acquireUninterruptibly();
        }
        String expires = request.getHeader("Test-Expires");
        if (expires != null) {
            request.setAttribute("liverecord.expires", Instant.parse(expires));
        }
        return status;
    }
}
