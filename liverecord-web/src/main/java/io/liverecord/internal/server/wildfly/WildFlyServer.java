package io.liverecord.internal.server.wildfly;

import io.liverecord.internal.cable.Time;
import io.liverecord.internal.server.Fallback;
import io.liverecord.internal.server.Server;
import io.liverecord.internal.server.SocketWire;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import java.io.IOException;
import java.security.Principal;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** WildFly, whose sockets are Undertow's. */
public final class WildFlyServer implements Server {
    private static final Fallback STAYS_OPEN = new Fallback("a client that does not read keeps its connection");
    private static final Fallback CUTS_UPLOADS = new Fallback("a write over max-post-size is cut off without a reason");

    public static boolean provides(ServerContainer sockets) {
        return sockets.getClass().getName().startsWith("io.undertow.");
    }

    @Override
    public String name() {
        return "WildFly";
    }

    /** WildFly closes a registered endpoint's sockets with their HTTP session, before we can tell them why. */
    @Override
    public void register(ServletContext context, ServerContainer sockets, String path, Endpoints endpoints) {
        try {
            ClassLoader undertow = sockets.getClass().getClassLoader();
            var unused = Class.forName("io.undertow.websockets.jsr.UndertowSession", false, undertow)
                    .getMethod("forceClose");
        } catch (ReflectiveOperationException otherVersion) {
            STAYS_OPEN.taken(otherVersion);
        }
        context.addServlet(Upgrade.class.getName(), new Upgrade(sockets, endpoints))
                .addMapping(path);
    }

    @Override
    public Function<Session, SocketWire> prepareWire(ServletRequest handshake) {
        return session -> new WildFlyWire(session, Time.SYSTEM);
    }

    @Override
    public @Nullable BodyLimit bodyLimit(ServletRequest request) {
        ServletRequest own = request;
        while (own instanceof ServletRequestWrapper wrapper) {
            own = wrapper.getRequest();
        }
        try {
            Object exchange = own.getClass().getMethod("getExchange").invoke(own);
            long most = (Long) exchange.getClass().getMethod("getMaxEntitySize").invoke(exchange);
            return most > 0 ? new BodyLimit(most, "max-post-size on WildFly's listener") : null;
        } catch (ReflectiveOperationException otherVersion) {
            CUTS_UPLOADS.taken(otherVersion);
            return null;
        }
    }

    @SuppressWarnings("serial") // Registered as an instance, and never serialized.
    private static final class Upgrade extends HttpServlet {
        private final ServerContainer sockets;
        private final Endpoints endpoints;

        Upgrade(ServerContainer sockets, Endpoints endpoints) {
            this.sockets = sockets;
            this.endpoints = endpoints;
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            Principal handshake = request.getUserPrincipal();
            // Stands if the handshake is malformed, which the server does not report.
            response.setStatus(HttpServletResponse.SC_BAD_REQUEST);
            try {
                sockets.upgradeHttpToWebSocket(request, response, endpoints.config(session -> handshake), Map.of());
            } catch (DeploymentException failure) {
                throw new ServletException(failure);
            }
        }
    }
}
