package io.liverecord.internal.deploy;

import io.liverecord.internal.Mistakes;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessManagedBean;
import jakarta.enterprise.inject.spi.ProcessSessionBean;
import java.net.URL;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** Refuses an application in which LiveRecord's jars are not where they work, before CDI complains of the consequences. */
public class Packaging implements Extension {
    /** Its classes are not visible from here in an EAR. */
    private static final String DISPATCHER = "io.liverecord.internal.dispatch.Dispatcher";

    private static final String WEB_HOST = "io.liverecord.internal.web.CableHost";
    /** Payara unpacks an EAR under "applications", without its suffix. */
    private static final Pattern IN_EAR_LIB = Pattern.compile("(\\.ear\\b|/applications/).*/lib/");

    private static final String LAYOUT =
            " In an EAR, each jar goes in one place only: liverecord-cdi in lib/, liverecord-ejb as"
                    + " an EJB module, and liverecord-web in WEB-INF/lib of one WAR. In a WAR by itself, all three go in WEB-INF/lib."
                    + " Its web.xml must not say metadata-complete=\"true\", and an <absolute-ordering> there needs"
                    + " <name>liverecord_cdi</name><name>liverecord_ejb</name><name>liverecord_web</name>.";

    private final AtomicInteger dispatchers = new AtomicInteger();
    private final AtomicInteger webHosts = new AtomicInteger();

    void noteEnterpriseBean(@Observes ProcessSessionBean<?> event) {
        if (event.getBean().getBeanClass().getName().equals(DISPATCHER)) {
            dispatchers.incrementAndGet();
        }
    }

    void noteBean(@Observes ProcessManagedBean<?> event) {
        if (event.getBean().getBeanClass().getName().equals(WEB_HOST)) {
            webHosts.incrementAndGet();
        }
    }

    /** Checked first, because those classes would fail to load during discovery. */
    void checkLibraries(@Observes BeforeBeanDiscovery event) {
        URL web = Packaging.class.getClassLoader().getResource(WEB_HOST.replace('.', '/') + ".class");
        if (web != null
                && IN_EAR_LIB.matcher(web.toString()).find()
                && !web.toString().contains("WEB-INF")) {
            throw refusal("liverecord-web is in lib/, where no WAR starts it.");
        }
    }

    void checkBeans(@Observes AfterBeanDiscovery event) {
        if (dispatchers.get() == 0) {
            event.addDefinitionError(refusal("the server has not deployed the enterprise beans of liverecord-ejb."));
        } else if (dispatchers.get() > 1 || webHosts.get() > 1) {
            event.addDefinitionError(refusal("the application has more than one copy of its jars."));
        }
    }

    private static Mistakes.Found refusal(String fault) {
        return new Mistakes.Found("LiveRecord cannot start: " + fault + LAYOUT);
    }
}
