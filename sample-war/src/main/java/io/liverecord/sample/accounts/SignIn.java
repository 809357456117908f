package io.liverecord.sample.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStoreHandler;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.Serializable;
import java.util.Base64;
import java.util.Set;

/** Knows a caller by a Basic header, or by the session that the page's form began. No built-in mechanism does both. */
@ApplicationScoped
public class SignIn implements HttpAuthenticationMechanism {
    private static final String BASIC = "Basic ";
    private static final String ATTRIBUTE = SignedIn.class.getName();

    @Inject
    private IdentityStoreHandler accounts;

    private record SignedIn(String name, Set<String> roles) implements Serializable {}

    @Override
    public AuthenticationStatus validateRequest(
            HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
        String header = request.getHeader("Authorization");
        if (header != null) {
            CredentialValidationResult result = validateBasic(header);
            if (isValid(result)) {
                return context.notifyContainerAboutLogin(result);
            }
            // Not responseUnauthorized(): on an open URL, Liberty ignores that and goes on as anonymous.
            response.setStatus(HttpServletResponse.SC_UNAUTHORIZED);
            response.setHeader("WWW-Authenticate", "Basic realm=\"bookshop\"");
            return AuthenticationStatus.SEND_CONTINUE;
        }
        HttpSession session = request.getSession(false);
        if (session != null && session.getAttribute(ATTRIBUTE) instanceof SignedIn caller) {
            return context.notifyContainerAboutLogin(caller.name(), caller.roles());
        }
        return context.doNothing();
    }

    @Override
    public void cleanSubject(HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
        end(request);
        context.cleanClientSubject();
    }

    /** Begins a session for later requests, if the password is right. */
    public boolean begin(HttpServletRequest request, String name, String password) {
        CredentialValidationResult result = accounts.validate(new UsernamePasswordCredential(name, password));
        if (isValid(result)) {
            end(request);
            request.getSession().setAttribute(ATTRIBUTE, new SignedIn(name, Set.copyOf(result.getCallerGroups())));
        }
        return isValid(result);
    }

    /** Ends the session. LiveRecord then ends the sockets that were opened in it. */
    public void end(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session != null) {
            session.invalidate();
        }
    }

    private CredentialValidationResult validateBasic(String header) {
        if (!header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
            return CredentialValidationResult.INVALID_RESULT;
        }
        String[] parts;
        try {
            parts = new String(Base64.getDecoder().decode(header.substring(BASIC.length())), UTF_8).split(":", 2);
        } catch (IllegalArgumentException notBase64) {
            return CredentialValidationResult.INVALID_RESULT;
        }
        return accounts.validate(new UsernamePasswordCredential(parts[0], parts.length == 2 ? parts[1] : ""));
    }

    private static boolean isValid(CredentialValidationResult result) {
        return result.getStatus() == CredentialValidationResult.Status.VALID;
    }
}
