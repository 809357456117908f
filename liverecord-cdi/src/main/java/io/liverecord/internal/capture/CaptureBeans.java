package io.liverecord.internal.capture;

import io.liverecord.RecordsChanged;
import io.liverecord.Viewer;
import io.liverecord.internal.beans.ApplicationBeans;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.viewer.ChannelViewer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.security.enterprise.SecurityContext;
import java.lang.System.Logger.Level;
import java.security.Principal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Wires capture to the container. */
@ApplicationScoped
public class CaptureBeans implements Capture.Host {
    private static final System.Logger LOG = System.getLogger(CaptureBeans.class.getName());

    @Inject
    private Announcer announcer;

    @Inject
    private ApplicationBeans application;

    @Inject
    private BeanManager manager;

    private volatile @Nullable SecurityContext security;

    @Produces
    @Singleton
    CapturedModels capturedModels(Deployment deployment) {
        Catalog catalog = deployment.catalog();
        return new CapturedModels(catalog.models(), catalog.policies()::isCaptured);
    }

    @Produces
    @ApplicationScoped
    Recorder recorder(
            CapturedModels captured, Deployment deployment, PersistenceUnitChoice unit, Transactions transactions) {
        LogSink sink = Objects.requireNonNull(application.find(manager, LogSink.class));
        Recorder recorder =
                new Capture(captured, deployment.catalog().settings(), unit.registry(), transactions, sink, this);
        OrmCapture.of(captured).listen(unit.factory(), recorder);
        return recorder;
    }

    @Override
    public @Nullable String caller() {
        Viewer inChannel = ChannelViewer.current();
        if (inChannel != null) {
            return inChannel.name();
        }
        try {
            SecurityContext context = security;
            if (context == null) {
                // Kept, because every lookup of a dependent bean would be held until undeployment.
                context = application.find(manager, SecurityContext.class);
                security = context;
            }
            Principal principal = context == null ? null : context.getCallerPrincipal();
            // WildFly answers with a principal named "anonymous".
            return principal == null || principal.getClass().getName().endsWith(".AnonymousPrincipal")
                    ? null
                    : principal.getName();
        } catch (RuntimeException outsideRequest) {
            LOG.log(Level.DEBUG, "The caller is unknown, so the log names no actor.", outsideRequest);
            return null;
        }
    }

    @Override
    public void committed(RecordsChanged event) {
        announcer.announce(event);
    }
}
