package io.liverecord.internal.http;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.System.Logger.Level;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides which pages may use a visitor's credentials. A proxy's headers are believed, because a page cannot set them:
 * a socket takes no headers, and any other request would need a preflight, which does not carry them.
 */
public final class Origins {
    private static final Pattern ORIGIN = Pattern.compile("(https?)://([^/]+)");
    private static final Pattern FORWARDED_HOST = Pattern.compile("(?:^|;)\\s*host=\"?([^\";]+)");
    private static final Pattern FORWARDED_HTTPS = Pattern.compile("(?:^|;)\\s*proto=\"?https");

    private final Set<String> allowed;
    private final RefusedOrigins refused = new RefusedOrigins(
            System::nanoTime, line -> System.getLogger(Origins.class.getName()).log(Level.WARNING, line));

    public Origins(Settings settings) {
        allowed = Set.copyOf(settings.list(Setting.ALLOWED_ORIGINS));
    }

    /**
     * Returns the origin if it is a listed one, which needs CORS headers, and null for the application's own pages and
     * for programs, which name no origin.
     *
     * @throws Refusal for any other origin
     */
    public @Nullable String check(HttpServletRequest request) {
        return check(request::getHeader, request.isSecure());
    }

    @Nullable
    public String check(Function<String, @Nullable String> headers, boolean secure) {
        String given = headers.apply("Origin");
        if (given == null) {
            return null;
        }
        String origin = given.toLowerCase(Locale.ROOT);
        if (allowed.contains(origin)) {
            return origin;
        }
        if ("same-origin".equals(headers.apply("Sec-Fetch-Site")) || isOwn(origin, headers, secure)) {
            return null;
        }
        String message = "The origin " + Text.excerpt(given) + " is not this application's. Add it to "
                + Setting.ALLOWED_ORIGINS.key() + ", or make the proxy pass the Host header on.";
        refused.note(message, first(headers.apply("Host")));
        throw Refusal.forbidden(message);
    }

    /**
     * The member {@code socketRefusal} of a JSON answer, with a leading comma, if the origin of this request would be
     * refused on a socket; otherwise the empty string. A script cannot read the answer to a handshake, so it learns
     * the reason here. A request can pass where a handshake does not, because browsers send {@code Sec-Fetch-Site}
     * only with the first.
     */
    public String socketRefusalMember(HttpServletRequest request) {
        return socketRefusalMember(request::getHeader, request.isSecure());
    }

    String socketRefusalMember(Function<String, @Nullable String> headers, boolean secure) {
        try {
            check(name -> name.equals("Sec-Fetch-Site") ? null : headers.apply(name), secure);
            return "";
        } catch (Refusal refusal) {
            return ",\"socketRefusal\":" + Text.json(refusal.getMessage());
        }
    }

    private static boolean isOwn(String origin, Function<String, @Nullable String> headers, boolean secure) {
        Matcher parts = ORIGIN.matcher(origin);
        if (!parts.matches()) {
            return false;
        }
        // An https page may arrive over http, through a proxy that ends TLS. An http page never owns an https address.
        boolean https = parts.group(1).equals("https");
        String forwarded = first(headers.apply("Forwarded"));
        if (!https
                && (secure
                        || first(headers.apply("X-Forwarded-Proto")).equals("https")
                        || FORWARDED_HTTPS.matcher(forwarded).find())) {
            return false;
        }
        Matcher forwardedHost = FORWARDED_HOST.matcher(forwarded);
        String host = forwardedHost.find() ? forwardedHost.group(1) : first(headers.apply("X-Forwarded-Host"));
        if (host.isEmpty()) {
            host = first(headers.apply("Host"));
        }
        return host.equals(parts.group(2)) || host.equals(parts.group(2) + (https ? ":443" : ":80"));
    }

    /** The value that the proxy nearest to the browser wrote. */
    private static String first(@Nullable String list) {
        return list == null ? "" : list.split(",", 2)[0].strip().toLowerCase(Locale.ROOT);
    }
}
