package io.liverecord.internal.viewer;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.beans.ApplicationBeans;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.tenant.ThreadTenant;
import io.liverecord.spi.TenantResolver;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Asks the application whose tenant this thread works for. */
@ApplicationScoped
public class CurrentTenant {
    private static final System.Logger LOG = System.getLogger(CurrentTenant.class.getName());
    private static final ThreadLocal<@Nullable Boolean> IN_REQUEST = new ThreadLocal<>();

    private final AtomicBoolean hasWarned = new AtomicBoolean();

    @Inject
    private ApplicationBeans application;

    @Inject
    private BeanManager manager;

    @Inject
    private PersistenceUnitChoice unit;

    private @Nullable TenantResolver resolver;

    @PostConstruct
    void start() {
        try {
            resolver = application.find(manager, TenantResolver.class);
        } catch (AmbiguousResolutionException several) {
            throw new IllegalStateException("The application has several TenantResolver beans. Keep one.", several);
        }
    }

    /** Marks this thread as serving an HTTP request, until the scope is closed. */
    public static ThreadTenant.Scope enterRequest() {
        IN_REQUEST.set(true);
        return IN_REQUEST::remove;
    }

    /** Whether any viewer can have a tenant. */
    public boolean isResolvable() {
        return resolver != null || unit.tenants().hasProviderTenant();
    }

    /** Null for no tenant, also when the resolver fails. */
    public @Nullable String get() {
        ThreadTenant ours = ThreadTenant.current();
        if (ours != null) {
            return ours.name();
        }
        Tenants tenants = unit.tenants();
        try {
            String tenant = resolver == null ? tenants.ofProvider() : resolver.currentTenant();
            return tenant == null ? null : tenants.canonical(tenant);
        } catch (RuntimeException failure) {
            LOG.log(
                    hasWarned.getAndSet(true) ? Level.DEBUG : Level.WARNING,
                    "The tenant resolver failed, or named a tenant that the column cannot hold. The viewer has no tenant.",
                    Redacted.of(failure));
            return null;
        }
    }

    /**
     * The one tenant that a caller acts for. Null for a root tenant, and off a request, where a resolver can only fall
     * back on a default.
     */
    public @Nullable String ofCaller() {
        String tenant = IN_REQUEST.get() != null || ThreadTenant.current() != null ? get() : null;
        return unit.tenants().isRoot(tenant) ? null : tenant;
    }
}
