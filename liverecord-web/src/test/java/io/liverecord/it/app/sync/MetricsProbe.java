package io.liverecord.it.app.sync;

import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Reads JMX from inside, since the test servers open no port for it. */
@RequestScoped
@Path("jmx")
public class MetricsProbe {
    @GET
    public String read(@QueryParam("context") String context, @QueryParam("attribute") String attribute)
            throws JMException {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        ObjectName name = new ObjectName("io.liverecord:type=Metrics,context=" + ObjectName.quote(context));
        return server.isRegistered(name) ? server.getAttribute(name, attribute).toString() : "-1";
    }
}
