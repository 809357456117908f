package io.liverecord.internal.deploy;

import io.liverecord.internal.Mistakes;

import java.util.concurrent.CopyOnWriteArrayList;

import java.util.Set;

import java.util.List;

import jakarta.enterprise.event.Observes;

import jakarta.enterprise.inject.spi.AfterBeanDiscovery;

import jakarta.enterprise.inject.spi.ProcessManagedBean;

import jakarta.enterprise.inject.spi.ProcessSessionBean;

import jakarta.enterprise.inject.spi.Extension;

/** Refuses an application in which LiveRecord's jars are not where they work, before CDI complains of the consequences. */
public class Packaging implements Extension {
    /** Its classes are not visible from here in an EAR. */
    private static final String DISPATCHER = "io.liverecord.internal.dispatch.Dispatcher";

    private static final String WEB_HOST = "io.liverecord.internal.web.CableHost";
    private static final String LAYOUT = " In a WAR, all three jars go in WEB-INF/lib, and web.xml must not say"
            + " metadata-complete=\"true\". In an EAR, each goes in one place only: liverecord-cdi in lib/, liverecord-ejb as"
            + " an EJB module, and liverecord-web in WEB-INF/lib of one WAR.";

    private final List<Class<?>> dispatchers = new CopyOnWriteArrayList<>();
    private final List<Class<?>> webHosts = new CopyOnWriteArrayList<>();

    void noteEnterpriseBean(@Observes ProcessSessionBean<?> event) {
        if (event.getBean().getBeanClass().getName().equals(DISPATCHER)) {
            dispatchers.add(event.getBean().getBeanClass());
        }
    }

    void noteBean(@Observes ProcessManagedBean<?> event) {
        if (event.getBean().getBeanClass().getName().equals(WEB_HOST)) {
            webHosts.add(event.getBean().getBeanClass());
        }
    }

    void check(@Observes AfterBeanDiscovery event) {
        String fault = fault();
        if (!fault.isEmpty()) {
            event.addDefinitionError(new Mistakes.Found("LiveRecord cannot start: " + fault + LAYOUT));
        }
    }

    @SuppressWarnings("ReferenceEquality") // Class loaders have no other equality.
    private String fault() {
        ClassLoader library = Packaging.class.getClassLoader();
        if (dispatchers.isEmpty()) {
            return "the server has not deployed the enterprise beans of liverecord-ejb.";
        } else if (Set.copyOf(dispatchers).size() > 1 || Set.copyOf(webHosts).size() > 1) {
            return "the application has more than one copy of its jars.";
        } else if (dispatchers.get(0).getClassLoader() != library
                && library.getResource(WEB_HOST.replace('.', '/') + ".class") != null) {
            return "liverecord-web is in lib/, where no WAR starts it.";
        }
        return "";
    }
}
