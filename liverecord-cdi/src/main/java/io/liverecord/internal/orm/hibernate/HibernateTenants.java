package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.tenant.TenantValues;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.tenant.ThreadTenant;
import jakarta.persistence.EntityManager;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.hibernate.Session;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.internal.SessionFactoryOptionsBuilder;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.engine.spi.FilterDefinition;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.mapping.PersistentClass;
import org.jspecify.annotations.Nullable;

/** Hibernate's {@code @TenantId}, which is a filter that each session enables. Loaded only where Hibernate is the provider. */
final class HibernateTenants extends Tenants {
    private static final String FILTER = "_tenantId";
    private static final String PARAMETER = "tenantId";

    private final @Nullable CurrentTenantIdentifierResolver<Object> application;
    private final TenantValues values;

    private HibernateTenants(
            Set<Class<?>> entities,
            @Nullable CurrentTenantIdentifierResolver<Object> application,
            TenantValues values) {
        super(entities);
        this.application = application;
        this.values = values;
    }

    /**
     * Puts our resolver in front of the application's. The container opens the session of a transaction, so there is
     * no other way to tell it the tenant, and a policy's beans must get the same one.
     */
    static void install(Metadata metadata, SessionFactoryImplementor factory) {
        FilterDefinition filter = metadata.getFilterDefinition(FILTER);
        if (filter == null) {
            return;
        }
        Set<Class<?>> entities = metadata.getEntityBindings().stream()
                .filter(entity -> entity.getFilters().stream().anyMatch(each -> FILTER.equals(each.getName())))
                .map(PersistentClass::getMappedClass)
                .collect(Collectors.toSet());
        Class<?> type = Objects.requireNonNull(filter.getParameterJdbcMapping(PARAMETER))
                .getJavaTypeDescriptor()
                .getJavaTypeClass();
        HibernateTenants tenants =
                new HibernateTenants(entities, factory.getCurrentTenantIdentifierResolver(), TenantValues.of(type));
        if (factory.getSessionFactoryOptions() instanceof SessionFactoryOptionsBuilder options) {
            options.applyCurrentTenantIdentifierResolver(tenants.new Resolver());
        }
    }

    static Tenants ofFactory(Object sessionFactory) {
        SessionFactoryImplementor factory = (SessionFactoryImplementor) sessionFactory;
        if (!factory.getDefinedFilterNames().contains(FILTER)) {
            return NONE;
        } else if (factory.getCurrentTenantIdentifierResolver() instanceof Resolver ours) {
            return ours.tenants();
        }
        throw new IllegalStateException(
                "LiveRecord cannot keep the tenants of @TenantId apart, because this Hibernate"
                        + " has not taken its resolver. Name META-INF/liverecord-orm.xml in the unit, and use Hibernate 6.6 or 7.");
    }

    @Override
    public void confine(EntityManager manager, @Nullable String tenant) {
        Session session = manager.unwrap(Session.class);
        if (isRoot(tenant)) {
            session.disableFilter(FILTER);
        } else {
            session.enableFilter(FILTER).setParameter(PARAMETER, valueOf(tenant));
        }
    }

    @Override
    public @Nullable String ofProvider() {
        return application == null ? null : Objects.toString(application.resolveCurrentTenantIdentifier(), null);
    }

    @Override
    public boolean hasProviderTenant() {
        return application != null;
    }

    @Override
    public String canonical(String tenant) {
        return values.parse(tenant).toString();
    }

    @Override
    public boolean isRoot(@Nullable String tenant) {
        return tenant != null && application != null && application.isRoot(values.parse(tenant));
    }

    private Object valueOf(@Nullable String tenant) {
        return tenant == null ? values.nobody() : values.parse(tenant);
    }

    private final class Resolver implements CurrentTenantIdentifierResolver<Object> {
        @Override
        public @Nullable Object resolveCurrentTenantIdentifier() {
            ThreadTenant ours = ThreadTenant.current();
            if (ours != null) {
                return valueOf(ours.name());
            }
            return application == null ? null : application.resolveCurrentTenantIdentifier();
        }

        @Override
        public boolean validateExistingCurrentSessions() {
            return application != null && application.validateExistingCurrentSessions();
        }

        @Override
        public boolean isRoot(Object tenant) {
            return application != null && !values.nobody().equals(tenant) && application.isRoot(tenant);
        }

        HibernateTenants tenants() {
            return HibernateTenants.this;
        }
    }
}
