package io.liverecord.internal.operations;

import jakarta.inject.Inject;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.StandardMBean;
import org.jspecify.annotations.Nullable;

/** Publishes the metrics through JMX, because WildFly has no MicroProfile Metrics. A failure never stops the application. */
@WebListener
public class MetricsRegistration implements ServletContextListener {
    private static final System.Logger LOG = System.getLogger(MetricsRegistration.class.getName());

    @Inject
    private Metrics metrics;

    private @Nullable ObjectName registered;

    @Override
    public void contextInitialized(ServletContextEvent event) {
        String context = event.getServletContext().getContextPath();
        try {
            ObjectName name = new ObjectName(
                    "io.liverecord:type=Metrics,context=" + ObjectName.quote(context.isEmpty() ? "/" : context));
            ManagementFactory.getPlatformMBeanServer()
                    .registerMBean(new StandardMBean(metrics, MetricsMXBean.class, true), name);
            registered = name;
        } catch (JMException | SecurityException refused) {
            LOG.log(Level.WARNING, "The metrics could not be published through JMX", refused);
        }
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        try {
            if (registered != null) {
                ManagementFactory.getPlatformMBeanServer().unregisterMBean(registered);
            }
        } catch (JMException gone) {
            LOG.log(Level.DEBUG, "The metrics were withdrawn already", gone);
        }
    }
}
