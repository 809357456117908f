package io.liverecord.ledger;

import jakarta.annotation.security.DeclareRoles;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Set;

/** Believes the name in a header, and takes the role from the database. For tests on loopback only. */
@ApplicationScoped
@DeclareRoles(Access.AUDITOR)
public class SignIn implements HttpAuthenticationMechanism {
    @Inject
    private RightsWrites rights;

    @Override
    public AuthenticationStatus validateRequest(
            HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
        String person = request.getHeader("X-Person");
        if (person == null) {
            return context.doNothing();
        }
        try {
            return context.notifyContainerAboutLogin(
                    person, rights.isAuditor(person) ? Set.of(Access.AUDITOR) : Set.of());
        } catch (RuntimeException databaseIsDown) {
            response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
            return AuthenticationStatus.SEND_CONTINUE;
        }
    }
}
