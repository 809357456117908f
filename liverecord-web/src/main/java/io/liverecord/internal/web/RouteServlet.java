package io.liverecord.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.cable.JsonInput;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.http.ClientScript;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.http.Origins;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.identity.Callers;
import io.liverecord.internal.tenant.ThreadTenant;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Everything under {@code liverecord.path} but the socket. */
@SuppressWarnings("serial") // Registered as an instance, and never serialized.
public final class RouteServlet extends HttpServlet {
    private static final System.Logger LOG = System.getLogger(RouteServlet.class.getName());

    private final Settings settings;
    private final Callers callers;
    private final Origins origins;
    private final JsonInput json;
    private final Map<String, Route> routes;
    private final Runnable onDestroy;
    private final ClientScript script = new ClientScript();

    public RouteServlet(Settings settings, Origins origins, Callers callers, List<Route> routes, Runnable onDestroy) {
        this.settings = settings;
        this.callers = callers;
        this.origins = origins;
        this.json = new JsonInput(settings);
        this.routes = routes.stream().collect(Collectors.toUnmodifiableMap(Route::name, route -> route));
        this.onDestroy = onDestroy;
    }

    @Override
    public void destroy() {
        onDestroy.run();
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            route(request, response);
        } catch (Refusal refusal) {
            HttpRefusal.answer(refusal, response);
        } catch (HttpRefusal refusal) {
            refusal.answer(response);
        } catch (IOException gone) {
            LOG.log(Level.DEBUG, "A client left during its request", gone);
            HttpRefusal.answer(Refusal.badRequest("The request was cut short."), response);
        } catch (RuntimeException failure) {
            LOG.log(Level.WARNING, "A request failed", Redacted.of(failure));
            HttpRefusal.answer(
                    new Refusal(Refusal.Code.SERVER_ERROR, "The request failed. See the server's log."), response);
        }
    }

    private void route(HttpServletRequest request, HttpServletResponse response) throws IOException {
        List<String> path = segments(request);
        if (path.equals(List.of(ClientScript.NAME)) && Set.of("GET", "HEAD").contains(request.getMethod())) {
            script.serve(request, response);
            return;
        }
        response.addHeader("Vary", "Origin");
        String listedOrigin = origins.check(request);
        if (listedOrigin != null) {
            response.setHeader("Access-Control-Allow-Origin", listedOrigin);
            response.setHeader("Access-Control-Allow-Credentials", "true");
            response.addHeader("Access-Control-Expose-Headers", "LiveRecord-Verdict");
        }
        Route route = path.isEmpty() ? null : routes.get(path.get(0));
        if (route == null) {
            throw noSuchAddress();
        }
        if (request.getMethod().equals("OPTIONS")) {
            response.setHeader("Access-Control-Allow-Methods", "GET, POST, PATCH, DELETE");
            response.setHeader(
                    "Access-Control-Allow-Headers",
                    "Authorization, Content-Type, Idempotency-Key, LiveRecord-Author, LiveRecord-Client, LiveRecord-Age");
            response.setHeader("Access-Control-Max-Age", "7200");
            response.setStatus(HttpServletResponse.SC_NO_CONTENT);
            return;
        }
        List<String> rest = path.subList(1, path.size());
        Admission admission = callers.withTenant(callers.identify(request, response));
        try (ThreadTenant.Scope unused = ThreadTenant.enter(admission.viewer().tenant())) {
            route.serve(new Exchange(request, response, rest, admission, settings, json));
        }
    }

    /** From the raw address, because an id may hold an encoded slash. */
    private static List<String> segments(HttpServletRequest request) {
        int ownSegments = (request.getContextPath() + request.getServletPath()).split("/", -1).length;
        List<String> all = Arrays.stream(request.getRequestURI().split("/", -1))
                .map(RouteServlet::decode)
                .toList();
        // The server matched its security constraints against the address with these resolved.
        if (all.size() < ownSegments || all.lastIndexOf("") > 0 || all.contains(".") || all.contains("..")) {
            throw noSuchAddress();
        }
        return all.subList(ownSegments, all.size());
    }

    private static String decode(String segment) {
        try {
            return URLDecoder.decode(segment.replaceFirst(";.*", "").replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException malformed) {
            throw Refusal.badRequest("The address has a % that does not start an escape. Encode it as %25.");
        }
    }

    private static Refusal noSuchAddress() {
        return new Refusal(Refusal.Code.NOT_FOUND, "LiveRecord has no such address.");
    }
}
