package io.liverecord.it.harness.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.annotation.security.DeclareRoles;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.ByteArrayInputStream;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Believes what a test says about its caller. The "password" of a Basic header is a list of roles. */
@ApplicationScoped
@DeclareRoles({"admin", "editor", "auditor"})
public class TestAccounts implements HttpAuthenticationMechanism {
    static final String SIGNED_IN = "authorization";
    static final Map<String, Set<String>> CHANGED_ROLES = new ConcurrentHashMap<>();

    @Override
    public AuthenticationStatus validateRequest(
            HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
        String authorization = request.getHeader("Authorization");
        HttpSession session = request.getSession(false);
        if (authorization == null && session != null) {
            authorization = (String) session.getAttribute(SIGNED_IN);
        }
        if (authorization == null) {
            return context.isProtected() ? context.responseUnauthorized() : context.doNothing();
        }
        try {
            String credentials = authorization.substring(authorization.indexOf(' ') + 1);
            return authorization.startsWith("Basic ") ? basic(credentials, context) : bearer(credentials, context);
        } catch (RuntimeException unreadable) {
            return context.responseUnauthorized();
        }
    }

    @Override
    public void cleanSubject(HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
        HttpSession session = request.getSession(false);
        if (session != null) {
            session.removeAttribute(SIGNED_IN);
        }
        context.cleanClientSubject();
    }

    private static AuthenticationStatus basic(String credentials, HttpMessageContext context) {
        String[] parts = new String(Base64.getDecoder().decode(credentials), UTF_8).split(":", 2);
        return accept(parts[0], parts[1].isEmpty() ? Set.of() : Set.of(parts[1].split(",", -1)), context);
    }

    private static AuthenticationStatus bearer(String token, HttpMessageContext context) {
        byte[] payload = Base64.getUrlDecoder().decode(token.split("\\.", -1)[1]);
        JsonObject claims = Json.createReader(new ByteArrayInputStream(payload)).readObject();
        if (claims.getJsonNumber("exp").longValue() <= Instant.now().getEpochSecond()) {
            return context.responseUnauthorized();
        }
        Set<String> roles = Set.copyOf(claims.getJsonArray("groups").getValuesAs(JsonString::getString));
        return accept(claims.getString("sub"), roles, context);
    }

    private static AuthenticationStatus accept(String name, Set<String> roles, HttpMessageContext context) {
        return context.notifyContainerAboutLogin(name, CHANGED_ROLES.getOrDefault(name, roles));
    }
}
