package io.liverecord.internal.identity;

import io.liverecord.internal.cable.Admission;
import jakarta.json.Json;
import jakarta.json.JsonNumber;
import jakarta.json.JsonReader;
import jakarta.json.JsonReaderFactory;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.security.Principal;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds when the credentials of an authenticated request run out, in milliseconds since the epoch. */
final class TokenExpiry {
    /** For an authentication mechanism whose tokens are opaque. Its name is part of the public surface. */
    private static final String ATTRIBUTE = "liverecord.expires";

    private static final Pattern SIGNED_JWT = Pattern.compile("(?i)Bearer +[\\w-]+\\.([\\w-]+)=*\\.[\\w=-]*");
    private static final JsonReaderFactory READERS = Json.createReaderFactory(Map.of());

    private TokenExpiry() {}

    static long of(HttpServletRequest request) {
        if (request.getAttribute(ATTRIBUTE) instanceof Instant given) {
            return millis(given.getEpochSecond() + given.getNano() / 1e9);
        }
        long claimed = ofHeader(request.getHeader("Authorization"));
        return claimed != Admission.NEVER ? claimed : ofPrincipal(request.getUserPrincipal());
    }

    /** The signature is the mechanism's business: a claim that is read here can only shorten a connection. */
    static long ofHeader(@Nullable String authorization) {
        Matcher token = SIGNED_JWT.matcher(authorization == null ? "" : authorization);
        if (!token.matches()) {
            return Admission.NEVER;
        }
        try (JsonReader claims = READERS.createReader(
                new ByteArrayInputStream(Base64.getUrlDecoder().decode(token.group(1))))) {
            return claims.readObject().get("exp") instanceof JsonNumber seconds
                    ? millis(seconds.doubleValue())
                    : Admission.NEVER;
        } catch (RuntimeException opaque) {
            return Admission.NEVER;
        }
    }

    /** MicroProfile JWT's principal knows, also for an encrypted token or one in a cookie. The API may be absent. */
    private static long ofPrincipal(Principal principal) {
        try {
            Class<?> token = Class.forName(
                    "org.eclipse.microprofile.jwt.JsonWebToken", false, TokenExpiry.class.getClassLoader());
            return token.isInstance(principal)
                            && token.getMethod("getExpirationTime").invoke(principal) instanceof Long seconds
                    ? millis(seconds.doubleValue())
                    : Admission.NEVER;
        } catch (ReflectiveOperationException absent) {
            return Admission.NEVER;
        }
    }

    private static long millis(double seconds) {
        return Math.round(seconds * 1000);
    }
}
