package io.liverecord.internal.capture;

import io.liverecord.RecordsChanged;
import io.liverecord.internal.beans.ApplicationBeans;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/** Fires the event that follows a commit. */
@ApplicationScoped
public class Announcer {
    private static final System.Logger LOG = System.getLogger(Announcer.class.getName());

    @Inject
    private Event<RecordsChanged> changes;

    @Inject
    private Event<SignalsCommitted> signals;

    @Inject
    private BeanManager beans;

    @Inject
    private ApplicationBeans application;

    @Inject
    private PersistenceUnitChoice unit;

    private Component component;
    private boolean applicationObserves;

    @PostConstruct
    void findObservers() {
        component = Objects.requireNonNull(application.find(beans, Component.class));
        applicationObserves = beans.resolveObserverMethods(new RecordsChanged(List.of())).stream()
                .anyMatch(observer -> !observer.getBeanClass().getName().startsWith("io.liverecord.internal."));
    }

    public void announce(RecordsChanged event) {
        if (event.changes().isEmpty()) {
            fire(signals, new SignalsCommitted());
        } else if (applicationObserves && !unit.isInComponent()) {
            // Payara commits the work of a timer or a start-up bean after it has left the component. A bean that is
            // made for the event would then silently get no resources, for as long as it lives.
            runOnce(component, () -> fire(changes, event));
        } else {
            fire(changes, event);
        }
    }

    /** The server may fail the call before the work or after it. */
    static void runOnce(Component component, Runnable work) {
        AtomicBoolean begun = new AtomicBoolean();
        Runnable once = () -> {
            if (!begun.getAndSet(true)) {
                work.run();
            }
        };
        try {
            component.run(once);
        } catch (RuntimeException refused) {
            LOG.log(Level.DEBUG, "The server failed the call that lends java:comp to observers.", refused);
            once.run();
        }
    }

    private static <T> void fire(Event<T> observers, T event) {
        try {
            observers.fire(event);
        } catch (RuntimeException failure) {
            LOG.log(Level.WARNING, "An observer of RecordsChanged failed. The commit stands.", failure);
        }
    }
}
