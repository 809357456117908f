package io.liverecord.internal.web;

import io.liverecord.internal.cable.Cable;
import io.liverecord.internal.cable.Time;
import io.liverecord.internal.caller.CallerRoles;
import io.liverecord.internal.config.ModuleSettings;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.http.Origins;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.identity.Callers;
import io.liverecord.internal.identity.RequestMarkingFilter;
import io.liverecord.internal.identity.RequestStart;
import io.liverecord.internal.identity.SessionFilter;
import io.liverecord.internal.identity.Sessions;
import io.liverecord.internal.identity.TicketRoute;
import io.liverecord.internal.identity.Tickets;
import io.liverecord.internal.identity.ViewerRoute;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.poll.PollRoute;
import io.liverecord.internal.records.OptimisticRequestFilter;
import io.liverecord.internal.records.SizeRoute;
import io.liverecord.internal.scan.ScannedClasses;
import io.liverecord.internal.server.Server;
import io.liverecord.internal.socket.HandshakeFilter;
import io.liverecord.internal.socket.SocketRegistration;
import io.liverecord.internal.socket.UpgradeFilter;
import io.liverecord.internal.viewer.CurrentTenant;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.annotation.WebListener;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.server.ServerContainer;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;

/** Registers the socket, the routes and the session listeners, because their path is a setting. */
@WebListener
public class WebStartup implements ServletContextListener {
    private static final System.Logger LOG = System.getLogger(WebStartup.class.getName());
    private static final boolean FIRST = false;
    private static final boolean LAST = true;

    @Inject
    private Deployment deployment;

    @Inject
    private CallerRoles roles;

    @Inject
    private CableHost host;

    @Inject
    private CurrentTenant tenant;

    @Inject
    private Instance<Route> routeBeans;

    @Inject
    private LogStore log;

    @Resource(lookup = "java:comp/DefaultManagedThreadFactory")
    private ManagedThreadFactory threads;

    private Runnable stop = () -> {};

    @Override
    public void contextInitialized(ServletContextEvent event) {
        try {
            ModuleSettings.requireNone(Deployment.class.getClassLoader(), WebStartup.class.getClassLoader());
            stop = host.start(deployment.settings(), threads);
            register(event.getServletContext());
        } catch (DeploymentException | RuntimeException failure) {
            stop.run();
            throw new IllegalStateException("LiveRecord could not start its socket: " + failure.getMessage(), failure);
        }
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        stop.run();
    }

    private void register(ServletContext context) throws DeploymentException {
        deployment.inspect(ScannedClasses.of(context));
        Settings settings = deployment.settings();
        String path = "/" + settings.text(Setting.PATH);
        Cable cable = host.cable();
        ServerContainer sockets = Servers.socketsOf(context);
        Server server = Servers.of(sockets);
        Origins origins = new Origins(settings);
        Callers callers = new Callers(deployment.declaredRoles(), roles::of, host.sessionTimeouts(), tenant::get);
        Tickets tickets =
                new Tickets(callers, () -> log.read(snapshot -> snapshot.head().secret()), Time.SYSTEM);

        // Payara answers false for a role that the web module has not declared.
        deployment.declaredRoles().forEach(context::declareRoles);
        context.addListener(new RequestStart(path));
        context.addListener(new Sessions(cable, host.sessionTimeouts()));
        addFilter(context, new SessionFilter(cable, host.sessionTimeouts(), path), "/*", FIRST);
        addFilter(context, new OptimisticRequestFilter(tenant), "/*", FIRST);
        if (tenant.isResolvable()) {
            addFilter(context, new RequestMarkingFilter(), "/*", FIRST);
        }
        addFilter(context, new HandshakeFilter(server, origins, callers, tickets), path + "/cable", FIRST);
        addFilter(context, new UpgradeFilter(), path + "/cable", LAST);
        new SocketRegistration(server, path + "/cable", cable, settings).register(context, sockets);
        LOG.log(
                Level.INFO,
                "LiveRecord serves {0} with its adapter for {1}",
                context.getContextPath() + path,
                server.name());

        List<Route> routes = new ArrayList<>(List.of(
                new PollRoute(host.polls(), origins),
                new TicketRoute(tickets),
                new ViewerRoute(),
                new SizeRoute(server, settings)));
        routeBeans.forEach(routes::add);
        // The servlet stops the cable: Payara closes all sockets, without a reason, before it tells a context listener.
        ServletRegistration.Dynamic servlet = context.addServlet(
                RouteServlet.class.getName(), new RouteServlet(settings, origins, callers, routes, stop));
        servlet.setAsyncSupported(true);
        servlet.setLoadOnStartup(0);
        if (!servlet.addMapping(path + "/*").isEmpty()) {
            throw new IllegalStateException(
                    "Another servlet is mapped to " + path + "/*. Move it, or change " + Setting.PATH.key() + ".");
        }
    }

    private static void addFilter(ServletContext context, Filter filter, String pattern, boolean last) {
        FilterRegistration.Dynamic registration =
                context.addFilter(filter.getClass().getName(), filter);
        registration.setAsyncSupported(true);
        registration.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), last, pattern);
    }
}
